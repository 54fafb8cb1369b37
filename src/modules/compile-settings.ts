import type { ESTree } from 'rolldown/utils';
import type { Tsconfig } from './tsconfig';

/** How one file is to be compiled, so that it runs as it would after `tsc`. */
export interface CompileSettings {
  /**
   * `own`: all are orm-cli's, which work in either form and read no types, so they get the form that loads fastest.
   * `legacy` ones get the types that they may read.
   */
  readonly decorators: 'own' | 'legacy' | 'standard';
  /** A field without a value is defined all the same, as in JavaScript. */
  readonly definesFields: boolean;
}

interface Decorated {
  readonly type: string;
  readonly declare?: boolean;
  readonly decorators: readonly ESTree.Decorator[];
}

/** It may find too many. An address, a scoped package and a JSDoc tag are none. */
const DECORATOR = /@(?<![\w'"]@|\* @)[\w$]*/g;
const IMPORT = /import(?<=^[ \t]*import)\s([^'";]*)from\s*['"]([^'"]*)/gm;
const LOCAL_NAME = /[\w$]+(?![\w$]|\s+as\s)/g;

/** What the settings depend on, beyond the text. Each is asked only if it matters. */
export interface FileContext {
  readonly tsconfig: Tsconfig;
  isPackage(specifier: string): boolean;
  parse(): ESTree.Program;
}

export function settingsFor(source: string, context: FileContext): CompileSettings {
  return { decorators: decoratorsOf(source, context), definesFields: definesFields(context.tsconfig) };
}

function decoratorsOf(source: string, { tsconfig, isPackage, parse }: FileContext): CompileSettings['decorators'] {
  if (foreignOrigins(source.match(DECORATOR) ?? [], source).length === 0) return 'own';
  if (tsconfig.experimentalDecorators || tsconfig.isPartial) return 'legacy';
  // From here on a false find, in a comment say, would change what the file means.
  const decorated = decoratedIn(parse());
  const written = decorated.flatMap(({ decorators }) => decorators.map(({ start, end }) => source.slice(start, end)));
  const origins = foreignOrigins(
    written.map((text) => text.replace(/(?<=^@[\w$]*)[^\w$][^]*/, '')),
    source,
  );
  if (origins.length === 0) return 'own';
  // Libraries that describe a schema all have legacy decorators, whatever a tsconfig may forget to say.
  return origins.some((from) => from && isPackage(from)) || !decorated.every(takesStandard) ? 'legacy' : 'standard';
}

/** The specifiers other than orm-cli that these decorators are imported from, and nothing for one that is not imported. */
function foreignOrigins(decorators: readonly string[], source: string): (string | undefined)[] {
  const used = new Set(decorators);
  if (used.size === 0) return [];
  const unseen = new Set(used);
  const origins: (string | undefined)[] = [];
  for (let match; (match = IMPORT.exec(source));) {
    const { 1: clause = '', 2: specifier } = match;
    const imported = (clause.match(LOCAL_NAME) ?? []).filter((name) => used.has(`@${name}`));
    for (const name of imported) unseen.delete(`@${name}`);
    if (imported.length > 0 && specifier !== 'orm-cli') origins.push(specifier);
  }
  return unseen.size > 0 ? [...origins, undefined] : origins;
}

function decoratedIn(node: unknown): Decorated[] {
  if (typeof node !== 'object' || node === null) return [];
  const inside = Object.values(node).flatMap(decoratedIn);
  return (node as Partial<Decorated>).decorators?.length ? [node as Decorated, ...inside] : inside;
}

/** TypeScript would drop a standard decorator from a parameter, and from a field that is abstract or only declared. */
function takesStandard({ type, declare }: Decorated): boolean {
  return !declare && /^(?:Class|Method|Property|Accessor)/.test(type);
}

function definesFields({ useDefineForClassFields, target, module }: Tsconfig): boolean {
  const isModern = target ? /^es(?:next|202[2-9]|20[3-9]\d)$/i.test(target) : /^node(?:next|\d+)$/i.test(module ?? '');
  return useDefineForClassFields ?? isModern;
}
