import { messageOf } from '../../support/errors';
import { KIND_LABELS, keyOf, type ObjectKind, type SchemaObject } from '../objects';
import { PATCH_FORMAT_VERSION, type Patch } from './patch';

export type ParsedPatch =
  | { readonly kind: 'patch'; readonly patch: Patch }
  | { readonly kind: 'damaged'; readonly why: string; readonly line?: number }
  | { readonly kind: 'tooNew'; readonly formatVersion: number };

type Fields = Readonly<Record<string, unknown>>;

/** What the planner could not do without, by kind. */
const REQUIRED_FIELDS: Readonly<Record<ObjectKind, readonly string[]>> = {
  table: [],
  column: ['type', 'nullable'],
  primaryKey: ['columns'],
  unique: ['columns'],
  check: ['expression'],
  foreignKey: ['columns', 'references', 'referencedColumns'],
  index: ['parts'],
  trigger: ['timing', 'events', 'action'],
  enum: ['values'],
  view: ['sql'],
  routine: ['parameters', 'body'],
  sequence: [],
  extension: [],
  sql: ['up', 'down'],
};

/** One line for each object, so that a review shows what changed. */
export function formatPatch({ formatVersion, dialect, parents, reliesOn, disturbs, changes }: Patch): string {
  const lines = (entries: Fields, margin: string, format: (value: unknown) => string): string => {
    const items = Object.entries(entries).map(([key, value]) => `${margin}  ${JSON.stringify(key)}: ${format(value)}`);
    return items.length === 0 ? '{}' : `{\n${items.join(',\n')}\n${margin}}`;
  };
  const section = (value: unknown): string =>
    isFields(value) ? lines(value, '  ', JSON.stringify) : JSON.stringify(value);
  return `${lines({ formatVersion, dialect, parents, reliesOn, disturbs, changes }, '', section)}\n`;
}

export function parsePatch(text: string): ParsedPatch {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const marker = text.split('\n').findIndex((line) => /^(<{7}|={7}|>{7})/.test(line));
    if (marker >= 0) return { kind: 'damaged', why: 'it holds git conflict markers', line: marker + 1 };
    return {
      kind: 'damaged',
      why: /\}\s*$/.test(text) ? `it is not valid JSON (${messageOf(error)})` : 'it is cut short',
    };
  }
  const formatVersion = isFields(value) ? value.formatVersion : undefined;
  if (typeof formatVersion === 'number' && formatVersion > PATCH_FORMAT_VERSION)
    return { kind: 'tooNew', formatVersion };
  const why = isFields(value) && formatVersion === PATCH_FORMAT_VERSION ? faultOf(value) : 'it has no format version';
  return why === undefined ? { kind: 'patch', patch: value as Patch } : { kind: 'damaged', why };
}

function faultOf({ dialect, parents, reliesOn, disturbs, changes }: Fields): string | undefined {
  const isTexts = (list: unknown): boolean => Array.isArray(list) && list.every((item) => typeof item === 'string');
  const isTextLists = (lists: unknown): boolean => isFields(lists) && Object.values(lists).every(isTexts);
  if (
    typeof dialect !== 'string' ||
    !isTexts(parents) ||
    !isTextLists(reliesOn) ||
    !isTextLists(disturbs) ||
    !isFields(changes)
  ) {
    return 'a field is missing, or of the wrong type';
  }
  for (const key in changes) if (!isEntry(key, changes[key])) return `its entry for ${key} is incomplete`;
  return undefined;
}

function isEntry(key: string, entry: unknown): boolean {
  if (!isFields(entry)) return false;
  const { before, after } = entry;
  if (after === undefined) return typeof before === 'string';
  if (!isFields(after) || typeof after.kind !== 'string' || !Object.hasOwn(KIND_LABELS, after.kind)) return false;
  const { definition, table } = after;
  const isNamed = (value: unknown): value is Fields => isFields(value) && typeof value.name === 'string';
  if (!isNamed(definition) || (table !== undefined && !isNamed(table))) return false;
  const object = after as unknown as SchemaObject;
  return REQUIRED_FIELDS[object.kind].every((field) => definition[field] !== undefined) && keyOf(object) === key;
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
