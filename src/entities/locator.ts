import type { ESTree } from 'rolldown/utils';
import type { Compiler } from '../loader/compile/compiler';
import { calledName, lineAt, nodesIn } from '../loader/compile/syntax-tree';
import { entryOf } from '../support/collections';
import type { SourceLocation } from '../support/errors';
import { readTextFile } from '../support/text-file';
import { annotationsOf, type Annotation } from './annotations';
import { isDefinition } from './decorators/definitions';
import type { Origin } from './draft';
import { isSilenced } from './slips/silence';

interface ParsedFile {
  readonly source: string;
  readonly classes: readonly ESTree.Class[];
  readonly nodes: readonly ESTree.Node[];
}

interface Written {
  readonly start: number;
  /** A property with all its decorators, a decorator of a class, or a call. */
  readonly whole: { readonly start: number; readonly end: number };
}

/** Finds the line of a declaration. Files are parsed only when one is asked for, which a clean run never does. */
export class Locator {
  private readonly parsed = new Map<string, ParsedFile>();

  constructor(
    private readonly fileOf: ReadonlyMap<object, string>,
    private readonly compiler: Compiler,
  ) {}

  locate(origin: Origin | undefined): SourceLocation | undefined {
    const { file, source = '', written } = this.find(origin) ?? {};
    if (file === undefined) return undefined;
    return written ? { file, line: lineAt(source, written.start) } : { file };
  }

  /** Whether a comment at the declaration turns its warnings off. */
  isSilenced(origin: Origin | undefined): boolean {
    const { source = '', written } = this.find(origin) ?? {};
    return written !== undefined && isSilenced(source, written.whole);
  }

  private find(origin: Origin | undefined): { file: string; source: string; written?: Written } | undefined {
    const file = origin && this.fileOf.get(origin.owner);
    if (!origin || file === undefined) return undefined;
    const parsed = entryOf(this.parsed, file, () => {
      const source = readTextFile(file);
      const nodes = nodesIn(this.compiler.parse(file, source));
      return { source, nodes, classes: nodes.filter(isClass) };
    });
    const written = typeof origin.owner === 'function' ? inClass(origin, parsed) : asCall(origin.owner, parsed);
    return { file, source: parsed.source, written };
  }
}

function inClass(origin: Origin, { classes }: ParsedFile): Written | undefined {
  const { owner, property, decorator } = origin;
  const named = classes.filter(({ id }) => id?.name === (owner as { name: string }).name);
  const candidates = named.length > 0 ? named : classes;
  const members = candidates.flatMap(({ body }) => body.body);
  const member = members.find((each) => 'key' in each && keyText(each.key) === property);
  const node = property === undefined ? candidates[0] : (member ?? named[0]);
  const decorators = node && 'decorators' in node ? (node.decorators ?? []) : [];
  const written = decorators.filter(({ expression }) => calledName(expression) === decorator);
  // Stacked decorators were applied from the bottom up.
  const { vocabulary } = origin as Partial<Annotation>;
  const applied = annotationsOf(owner).filter(
    (each) => each.vocabulary === vocabulary && each.property === property && each.decorator === decorator,
  );
  const own = written.at(-1 - applied.indexOf(origin as Annotation));
  if (!node) return undefined;
  const start = Math.min(node.start, decorators[0]?.start ?? Infinity);
  const whole = isClass(node) ? (own ?? { start, end: node.body.start }) : { start, end: node.end };
  return { start: (own ?? node).start, whole };
}

function keyText(key: ESTree.PropertyKey): string | undefined {
  if (key.type === 'Identifier') return key.name;
  return key.type === 'Literal' ? String(key.value) : undefined;
}

function asCall(owner: object, { nodes }: ParsedFile): Written | undefined {
  if (!isDefinition(owner)) return undefined;
  const name = (owner.settings as { name?: unknown } | undefined)?.name;
  const calls = nodes.filter((node) => node.type === 'CallExpression' && calledName(node) === owner.definer);
  const isTheName = (node: ESTree.Node): boolean =>
    node.type === 'TemplateElement' ? node.value.cooked === name : node.type === 'Literal' && node.value === name;
  const whole = calls.find((call) => nodesIn(call).some(isTheName)) ?? calls[0];
  return whole && { start: whole.start, whole };
}

function isClass(node: ESTree.Node): node is ESTree.Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
}
