import type { Ingot } from '../../ingot/ingot';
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
  const { capabilities, types, rules, report } = context;
  let supplied: Set<string> | undefined;
  for (const table of tables) {
    for (const { draft, column, isForeign } of table.columns) {
      if (!isForeign || draft.type?.verbatim) continue;
      supplied ??= suppliedNames(ingot, context);
      const name = column.type.name.replace(/\(.*/s, '').replace(/.*\./, '').replaceAll('"', '').toLowerCase();
      const extension = capabilities.extensions ? EXTENSION_OF.get(name) : undefined;
      const suggestion = extension ? '' : didYouMean(name, [...types.names, ...supplied]);
      if (supplied.has(extension ?? name) || (!extension && !suggestion && ingot.extensions.length > 0)) continue;
      const verbatim = `If the database has it, write sql\`${draft.type?.name}\`.`;
      const advice = extension
        ? ` Export defineExtension('${extension}') from an entity file.`
        : suggestion || ` ${verbatim}`;
      report.error(
        draft.origin,
        `${table.label}.${column.name} has the type "${draft.type?.name}", which ${rules.label} does not know.${advice}`,
      );
    }
  }
}

function suppliedNames({ sqlObjects, extensions, enums }: Ingot, { capabilities }: Context): Set<string> {
  const heads = sqlObjects
    .flatMap(({ up }) => up.map((sql) => Cursor.over(sql, capabilities.quoting)))
    .flatMap((cursor) => (cursor.sees('create domain', 'create type', 'create extension') ? cursor.until('(') : []));
  const named = [...sqlObjects, ...extensions, ...enums].map(({ name }) => name.toLowerCase().replace(/.*\./, ''));
  return new Set([...named, ...heads.filter(isName).map(({ value }) => value.toLowerCase())]);
}
