import { messageOf } from '../../support/errors';
import { PATCH_FORMAT_VERSION } from './format';
import type { Patch } from './patch';
import { faultOf, isFields, type Fields } from './patch-shape';

interface Fault {
  readonly why: string;
  readonly line?: number;
}

export type ParsedPatch =
  | { readonly kind: 'patch'; readonly patch: Patch }
  | ({ readonly kind: 'damaged' } & Fault)
  | { readonly kind: 'tooNew'; readonly formatVersion: number };

/** One line for each object, so that a review shows what changed. */
export function formatPatch(patch: Patch): string {
  const { formatVersion, dialect, parents, reliesOn, disturbs, changes, known, generated, hazards } = patch;
  const lines = (entries: Fields, margin: string, format: (value: unknown) => string): string => {
    const items = Object.entries(entries)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${margin}  ${JSON.stringify(key)}: ${format(value)}`);
    return items.length === 0 ? '{}' : `{\n${items.join(',\n')}\n${margin}}`;
  };
  const section = (value: unknown): string =>
    isFields(value) ? lines(value, '  ', JSON.stringify) : JSON.stringify(value);
  return `${lines({ formatVersion, dialect, parents, reliesOn, disturbs, changes, known, generated, hazards }, '', section)}\n`;
}

export function parsePatch(text: string): ParsedPatch {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    return { kind: 'damaged', ...syntaxFault(text, messageOf(error)) };
  }
  const formatVersion = isFields(value) ? value.formatVersion : undefined;
  if (typeof formatVersion === 'number' && formatVersion > PATCH_FORMAT_VERSION)
    return { kind: 'tooNew', formatVersion };
  const isKnown = formatVersion === 1 || formatVersion === PATCH_FORMAT_VERSION;
  const why = isFields(value) && isKnown ? faultOf(value) : 'it has no format version';
  return why === undefined ? { kind: 'patch', patch: value as Patch } : { kind: 'damaged', why };
}

function syntaxFault(text: string, parserMessage: string): Fault {
  const at = (position: number, why: string): Fault => ({ why, line: text.slice(0, position).split('\n').length });
  const marker = text.search(/^(?:<{7}|={7}|>{7})/m);
  if (marker >= 0) return at(marker, 'it holds git conflict markers');
  if (text.trim() === '') return { why: 'it is empty' };
  const comment = text.search(/^[ \t]*\/[/*]/m);
  if (comment >= 0) return at(comment, 'it has a comment, which JSON does not allow');
  const comma = text.search(/,[ \t]*\n\s*[\]}]/);
  if (comma >= 0) return at(comma, 'it has a trailing comma, which JSON does not allow');
  if (text.trimStart().startsWith('{') && !text.trimEnd().endsWith('\n}')) return { why: 'it is cut short' };
  const [, position] = /at position (\d+)/.exec(parserMessage) ?? [];
  return position === undefined ? { why: 'it is not valid JSON' } : at(Number(position), 'it is not valid JSON');
}
