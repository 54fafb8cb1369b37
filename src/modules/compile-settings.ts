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

/** It may find too many, which only costs time. An address, a scoped package and a JSDoc tag are none. */
const DECORATOR = /@(?<![\w'"]@|\* @)[\w$]*/g;
const IMPORT = /import(?<=^[ \t]*import)\s([^'";]*)from\s*['"]([^'"]*)/gm;
const LOCAL_NAME = /[\w$]+(?![\w$]|\s+as\s)/g;

export function settingsFor(
  source: string,
  tsconfig: Tsconfig,
  isPackage: (specifier: string) => boolean,
): CompileSettings {
  const origins = decoratorOrigins(source).filter((origin) => origin !== 'orm-cli');
  // Libraries that describe a schema all have legacy decorators, whatever a tsconfig may forget to say.
  const isLegacy = (): boolean =>
    Boolean(tsconfig.experimentalDecorators || tsconfig.isPartial) || origins.some((from) => from && isPackage(from));
  return {
    decorators: origins.length === 0 ? 'own' : isLegacy() ? 'legacy' : 'standard',
    definesFields: definesFields(tsconfig),
  };
}

/** The specifiers that the decorators are imported from, and nothing for one that is not imported. */
function decoratorOrigins(source: string): (string | undefined)[] {
  const used = new Set(source.match(DECORATOR));
  if (used.size === 0) return [];
  const unseen = new Set(used);
  const origins: (string | undefined)[] = [];
  for (let match; (match = IMPORT.exec(source));) {
    const { 1: clause = '', 2: specifier } = match;
    const decorators = (clause.match(LOCAL_NAME) ?? []).filter((name) => used.has(`@${name}`));
    for (const name of decorators) unseen.delete(`@${name}`);
    if (decorators.length > 0) origins.push(specifier);
  }
  return unseen.size > 0 ? [...origins, undefined] : origins;
}

function definesFields({ useDefineForClassFields, target, module }: Tsconfig): boolean {
  const isModern = target ? /^es(?:next|202[2-9]|20[3-9]\d)$/i.test(target) : /^node(?:next|\d+)$/i.test(module ?? '');
  return useDefineForClassFields ?? isModern;
}
