import type { Ingot } from '../../ingot/ingot';
import { isTypeKind } from '../../ingot/kinds';
import { looseObjectsOf } from '../../ingot/objects';
import { Cursor } from '../../sql/cursor';
import { isName } from '../../sql/tokens';
import { didYouMean } from '../../support/suggest';
import type { Context } from './context';
import type { OpenTable } from './open-table';

/** The extension that brings a type, for the well-known ones. */
const EXTENSION_OF: ReadonlyMap<string, string> = new Map([
  ...['citext', 'hstore', 'ltree', 'cube', 'seg', 'lo', 'vector'].map((name) => [name, name] as const),
  ['halfvec', 'vector'],
  ['sparsevec', 'vector'],
  ['geometry', 'postgis'],
  ['geography', 'postgis'],
]);

/** Reports each type that neither the engine nor anything in the schema can supply: most likely a slip of the pen. */
export function checkForeignTypes(tables: readonly OpenTable[], ingot: Ingot, context: Context): void {
  const { capabilities, types, conventions, report } = context;
  let supplied: Set<string> | undefined;
  for (const table of tables) {
    for (const { draft, column, isForeign } of table.columns) {
      if (!isForeign || draft.type?.verbatim) continue;
      supplied ??= suppliedNames(ingot, context);
      const name = column.type.name.replace(/\(.*/s, '').replace(/.*\./, '').replaceAll('"', '').toLowerCase();
      const extension = capabilities.kinds.includes('extension') ? EXTENSION_OF.get(name) : undefined;
      const suggestion = extension ? '' : didYouMean(name, [...types.names, ...supplied]);
      if (supplied.has(extension ?? name) || (!extension && !suggestion && ingot.extensions.length > 0)) continue;
      const verbatim = `If the database has it, write sql\`${draft.type?.name}\`.`;
      const advice = extension
        ? ` Export defineExtension('${extension}') from an entity file.`
        : suggestion || ` ${verbatim}`;
      report.error(
        draft.origin,
        `${table.label}.${column.name} has the type "${draft.type?.name}", which ${conventions.label} does not know.${advice}`,
      );
    }
  }
}

function suppliedNames(ingot: Ingot, { capabilities }: Context): Set<string> {
  const heads = ingot.sqlObjects
    .flatMap(({ up }) => up.map((sql) => Cursor.over(sql, capabilities.quoting)))
    .flatMap((cursor) => (cursor.sees('create domain', 'create type', 'create extension') ? cursor.until('(') : []));
  const named = looseObjectsOf(ingot)
    .filter(({ kind }) => kind === 'sql' || kind === 'extension' || isTypeKind(kind))
    .map(({ definition }) => definition.name.toLowerCase().replace(/.*\./, ''));
  return new Set([...named, ...heads.filter(isName).map(({ value }) => value.toLowerCase())]);
}
