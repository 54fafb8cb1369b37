import type { ESTree } from 'rolldown/utils';
import type { Tsconfig } from '../resolve/tsconfig';
import { nodesIn, rootName } from './syntax-tree';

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

/** What the settings depend on, beyond the text. Each is asked only if it matters. */
export interface FileContext {
  readonly tsconfig: Tsconfig;
  isPackage(specifier: string): boolean;
  /** The names that the file imports from orm-cli, and uses. */
  ownNames(): readonly string[];
  parse(): ESTree.Program;
}

export function decoratorsOf(source: string, context: FileContext): CompileSettings['decorators'] {
  const { tsconfig, isPackage, parse } = context;
  if (!mayHaveForeignDecorator(source, context)) return 'own';
  if (tsconfig.experimentalDecorators || tsconfig.isPartial) return 'legacy';
  // From here on a false find, in a comment say, would change what the file means.
  const program = parse();
  const decorated = nodesIn(program).filter(isDecorated);
  const origins = decorated
    .flatMap(({ decorators }) => decorators.map(({ expression }) => originOf(rootName(expression), program)))
    .filter((origin) => origin !== 'orm-cli');
  if (origins.length === 0) return 'own';
  // Libraries that describe a schema all have legacy decorators, whatever a tsconfig may forget to say.
  return origins.some((from) => from && isPackage(from)) || !decorated.every(takesStandard) ? 'legacy' : 'standard';
}

/** Spares most files the syntax tree. The `@` of a scoped package or of a JSDoc tag starts no decorator. */
function mayHaveForeignDecorator(source: string, { ownNames }: FileContext): boolean {
  let names: readonly string[] | undefined;
  for (let at = source.indexOf('@'); at >= 0; at = source.indexOf('@', at + 1)) {
    if (source[at - 1] === "'" || source[at - 1] === '"' || source.endsWith('* ', at)) continue;
    names ??= source.includes('orm-cli') ? ownNames() : [];
    const isCalled = (name: string): boolean =>
      source.startsWith(name, at + 1) && '(.< \n'.includes(source.charAt(at + 1 + name.length));
    if (!names.some(isCalled)) return true;
  }
  return false;
}

function originOf(name: string | undefined, { body }: ESTree.Program): string | undefined {
  const imports = body.filter((statement) => statement.type === 'ImportDeclaration');
  return imports.find(({ specifiers }) => specifiers.some(({ local }) => local.name === name))?.source.value;
}

function isDecorated(node: ESTree.Node): node is ESTree.Node & Decorated {
  return Boolean((node as Partial<Decorated>).decorators?.length);
}

/** TypeScript would drop a standard decorator from a parameter, and from a field that is abstract or only declared. */
function takesStandard({ type, declare }: Decorated): boolean {
  return !declare && ['Class', 'Method', 'Property', 'Accessor'].some((start) => type.startsWith(start));
}

export function definesFields({ useDefineForClassFields, target, module }: Tsconfig): boolean {
  const isModern = target ? /^es(?:next|202[2-9]|20[3-9]\d)$/i.test(target) : /^node(?:next|\d+)$/i.test(module ?? '');
  return useDefineForClassFields ?? isModern;
}
