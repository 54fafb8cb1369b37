import type { ESTree } from 'rolldown/utils';
import type { Problem, SourceLocation } from '../../support/errors';
import { didYouMean } from '../../support/suggest';
import { readTextFile } from '../../support/text-file';
import { parse } from '../compile/oxc';
import { calledName, lineAt, nodesIn } from '../compile/syntax-tree';
import { ModuleError } from '../module-error';
import type { Unresolved } from '../resolve/resolver';
import { SourceModule, type Loaded } from './source-module';

/** An imported name that a file used while it had no value. */
export interface UndefinedUse {
  readonly importer: string;
  readonly specifier: string;
  readonly name: string;
  readonly from: Loaded;
}

const UNRESOLVED: Readonly<Record<Unresolved, readonly [reason: string, hint: string]>> = {
  missingFile: ['there is no such file.', "Check the path, and the tsconfig's `paths`."],
  missingPackage: ['the package is not installed.', "Install the project's dependencies."],
  missingEntry: [
    'the package is there, but not the file that this names.',
    "If it is a workspace's package, build it, or point the tsconfig's `paths` at its source.",
  ],
  notCode: ['it is neither TypeScript, JavaScript nor JSON.', 'Read it with `readFileSync`.'],
};

const CYCLE_HINT = 'Move it to a file that does not import this one, or use it only inside a function.';

export function unresolvedError(kind: Unresolved, specifier: string, importer: string): ModuleError {
  const [reason, hint] = UNRESOLVED[kind];
  return new ModuleError(`cannot import "${specifier}": ${reason}`, {
    location: importSite(specifier, importer),
    hint,
  });
}

/** For a name that a file of the project does not export, which `tsc` would refuse too. Ask once all have run. */
export function missingExportError(use: UndefinedUse): ModuleError | undefined {
  return use.from instanceof SourceModule && !(use.name in use.from.namespace)
    ? undefinedUseError(use, false)
    : undefined;
}

/** For a value that came too late, and so may be missing from the schema. A class that does is harmless, or throws. */
export function cycleWarning(use: UndefinedUse): Problem | undefined {
  const value = use.from.namespace[use.name];
  if (value === undefined || typeof value === 'function') return undefined;
  const { message, location } = undefinedUseError(use, true);
  return { message: `${message} ${CYCLE_HINT}`, location };
}

export function undefinedUseError({ importer, specifier, name, from }: UndefinedUse, isCycle: boolean): ModuleError {
  const location = importSite(specifier, importer);
  if (isCycle) {
    const message = `"${name}" of "${specifier}" is still undefined when this file uses it, since the files import each other.`;
    return new ModuleError(message, { location, hint: CYCLE_HINT });
  }
  const what =
    name === 'default' ? 'no default export.' : `no export "${name}".${didYouMean(name, Object.keys(from.namespace))}`;
  return new ModuleError(`"${specifier}" has ${what}`, { location });
}

export function importSite(specifier: string, file: string): SourceLocation {
  const source = readTextFile(file);
  const mention = nodesIn(parse(file, source))
    .map(specifierOf)
    .find((node) => node?.type === 'Literal' && node.value === specifier);
  return { file, line: mention ? lineAt(source, mention.start) : undefined };
}

function specifierOf(node: ESTree.Node): ESTree.Node | null | undefined {
  if (node.type === 'TSExternalModuleReference') return node.expression;
  if (node.type === 'CallExpression') return calledName(node) === 'require' ? node.arguments[0] : undefined;
  return 'source' in node ? node.source : undefined;
}
