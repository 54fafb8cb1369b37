import type { ESTree } from 'rolldown/utils';
import type { Compiler } from '../modules/compiler';
import { entryOf } from '../support/collections';
import type { SourceLocation } from '../support/errors';
import { readTextFile } from '../support/text-file';
import { annotationsOf, type Annotation } from './annotations';
import { isDefinition } from './api/definitions';
import type { Origin } from './draft';

interface ParsedFile {
  readonly source: string;
  readonly classes: readonly ESTree.Class[];
}

/** Finds the line of a declaration. Files are parsed only when one is asked for, which a clean run never does. */
export class Locator {
  private readonly parsed = new Map<string, ParsedFile>();

  constructor(
    private readonly fileOf: ReadonlyMap<object, string>,
    private readonly compiler: Compiler,
  ) {}

  locate(origin: Origin | undefined): SourceLocation | undefined {
    const file = origin && this.fileOf.get(origin.owner);
    if (!origin || file === undefined) return undefined;
    const parsed = entryOf(this.parsed, file, () => {
      const source = readTextFile(file);
      return { source, classes: classesIn(this.compiler.parse(file, source)) };
    });
    const offset =
      typeof origin.owner === 'function' ? offsetInClass(origin, parsed) : offsetOfCall(origin.owner, parsed);
    return offset === undefined || offset < 0
      ? { file }
      : { file, line: parsed.source.slice(0, offset).split('\n').length };
  }
}

function offsetInClass(origin: Origin, { source, classes }: ParsedFile): number | undefined {
  const { owner, property, decorator } = origin;
  const named = classes.filter(({ id }) => id?.name === (owner as { name: string }).name);
  const candidates = named.length > 0 ? named : classes;
  const members = candidates.flatMap(({ body }) => body.body);
  const member = members.find((each) => 'key' in each && keyText(each.key) === property);
  const node = property === undefined ? candidates[0] : (member ?? named[0]);
  const decorators = node && 'decorators' in node ? (node.decorators ?? []) : [];
  const written = decorators.filter(({ start, end }) =>
    new RegExp(`^@(?:\\w+\\.)?${decorator}\\b`).test(source.slice(start, end)),
  );
  // Stacked decorators were applied from the bottom up.
  const { vocabulary } = origin as Partial<Annotation>;
  const applied = annotationsOf(owner).filter(
    (each) => each.vocabulary === vocabulary && each.property === property && each.decorator === decorator,
  );
  return (written.at(-1 - applied.indexOf(origin as Annotation)) ?? node)?.start;
}

function keyText(key: ESTree.PropertyKey): string | undefined {
  if (key.type === 'Identifier') return key.name;
  return key.type === 'Literal' ? String(key.value) : undefined;
}

function offsetOfCall(owner: object, { source }: ParsedFile): number | undefined {
  if (!isDefinition(owner)) return undefined;
  const name = (owner.settings as { name?: unknown } | undefined)?.name;
  const calls = [...source.matchAll(new RegExp(`\\b${owner.definer}\\(`, 'g'))].map((match) => match.index);
  const mentions = (start: number, i: number): boolean =>
    ['"', "'", '`'].some((quote) => source.slice(start, calls[i + 1]).includes(`${quote}${name}${quote}`));
  return calls.find(mentions) ?? calls[0];
}

function classesIn(node: unknown): ESTree.Class[] {
  if (typeof node !== 'object' || node === null) return [];
  const { type } = node as { type?: string };
  return type === 'ClassDeclaration' || type === 'ClassExpression'
    ? [node as ESTree.Class]
    : Object.values(node).flatMap(classesIn);
}
