import type { ESTree, ParseResult } from 'rolldown/utils';
import { applyEdits, rootName, type Edit } from './syntax-tree';

/** What a module imports from one specifier. */
export interface ImportRequest {
  readonly specifier: string;
  /** Pairs of a local name and the name that it imports, which is `*` for the namespace. */
  readonly imports: readonly NamePair[];
  /** Pairs of an exported name and the name that it imports. */
  readonly reexports: readonly NamePair[];
  /** `export * from`. */
  readonly exportsAll: boolean;
}

export type NamePair = readonly [name: string, source: string];

export interface ModuleSyntax {
  /** The code without its import and export syntax, line for line. */
  readonly body: string;
  readonly isEsm: boolean;
  readonly requests: readonly ImportRequest[];
  /** Pairs of an exported name and a local one. */
  readonly exports: readonly NamePair[];
  /** It assigns to `module.exports` beside its imports, as TypeScript's `export =` does. */
  readonly assignsExports?: boolean;
  /** The name in `export default Name`. */
  readonly defaultName?: string;
}

export const DYNAMIC_IMPORT = '__ormImport';
export const IMPORT_META = '__ormMeta';
const DEFAULT_EXPORT = '__ormDefault';

type ModuleRecord = ParseResult['module'];
type ImportEntry = ModuleRecord['staticImports'][number]['entries'][number];
type ExportEntry = ModuleRecord['staticExports'][number]['entries'][number];

/** Takes the import and export syntax out of compiled code, so that the rest can run as a function's body. */
export function splitModule(code: string, parsed: ParseResult, mends: readonly Edit[]): ModuleSyntax {
  const { staticImports, staticExports, dynamicImports, importMetas } = parsed.module;
  const requests: (ImportRequest & { start: number })[] = [];
  const exports: NamePair[] = [];
  const edits = [...mends];
  let defaultName: string | undefined;
  const request = (start: number, specifier: string, rest?: Partial<ImportRequest>): void =>
    void requests.push({ start, specifier, imports: [], reexports: [], exportsAll: false, ...rest });
  const remove = (start: number, end: number): void =>
    void edits.push([start, end, ';'.padEnd(code.slice(start, end).split('\n').length, '\n')]);
  const removeKeyword = (start: number): void => void edits.push([start, start + 'export'.length, '']);

  for (const { start, end, moduleRequest, entries } of staticImports) {
    request(start, moduleRequest.value, { imports: entries.map((entry) => [entry.localName.value, imported(entry)]) });
    remove(start, end);
  }
  const listed = new Set<number>();
  for (const { start, end, entries } of staticExports) {
    const [first] = entries;
    // The record puts `export { name }` of an import at that import, and has no place for the statement itself.
    if (code.startsWith('import', start)) {
      const imports = requests.find((each) => each.start === start)?.imports;
      for (const entry of entries)
        exports.push([exported(entry), imports?.find(([, name]) => name === imported(entry))?.[0] ?? '']);
      continue;
    }
    listed.add(start);
    if (first?.moduleRequest) {
      const exportsAll = first.importName.kind === 'AllButDefault';
      const reexports = exportsAll ? [] : entries.map((entry): NamePair => [exported(entry), imported(entry)]);
      request(start, first.moduleRequest.value, { reexports, exportsAll });
      remove(start, end);
    } else if (code.startsWith('export default', start) && first) {
      const declared = first.localName.kind === 'Name' ? first.localName.name : null;
      if (declared === null) defaultName = first.localName.name ?? undefined;
      exports.push(['default', declared ?? DEFAULT_EXPORT]);
      edits.push([start, first.start, declared ? '' : `var ${DEFAULT_EXPORT} = `], [end, end, ';']);
    } else {
      for (const entry of entries) exports.push([exported(entry), entry.localName.name ?? '']);
      if (code.startsWith('export {', start)) remove(start, end);
      else removeKeyword(start);
    }
  }
  for (const { start, end, source, declaration } of unlistedExports(code, parsed, listed)) {
    if (source) request(start, source.value);
    if (declaration) removeKeyword(start);
    else remove(start, end);
    listed.add(start);
  }
  for (const { start } of dynamicImports) edits.push([start, start + 'import'.length, DYNAMIC_IMPORT]);
  for (const { start, end } of importMetas) edits.push([start, end, IMPORT_META]);

  const isEsm = staticImports.length + listed.size > 0;
  return {
    body: applyEdits(code, edits),
    isEsm,
    requests: requests.sort((a, b) => a.start - b.start),
    exports,
    assignsExports: isEsm && exports.length === 0 && code.includes('exports') && parsed.program.body.some(setsExports),
    defaultName,
  };
}

function imported({ importName: { kind, name } }: ImportEntry | ExportEntry): string {
  return name ?? (kind === 'Default' ? 'default' : '*');
}

function exported({ exportName }: ExportEntry): string {
  return exportName.name ?? 'default';
}

/** The record lacks a statement that exports nothing of its own, such as `export {}`. Most files have none. */
function unlistedExports(code: string, parsed: ParseResult, listed: Set<number>): ESTree.ExportNamedDeclaration[] {
  if (code.split('export ').length - 1 === listed.size) return [];
  return parsed.program.body
    .filter((statement) => statement.type === 'ExportNamedDeclaration')
    .filter(({ start }) => !listed.has(start));
}

function setsExports(statement: ESTree.Node): boolean {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') return false;
  const root = rootName(statement.expression.left);
  return root === 'module' || root === 'exports';
}
