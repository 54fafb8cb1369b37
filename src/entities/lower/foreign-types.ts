import { splitType, type WrittenType } from '../../dialects/shared/schema/type-system';
import type { Ingot } from '../../ingot/ingot';
import { isTypeKind } from '../../ingot/kinds';
import { looseObjectsOf } from '../../ingot/objects';
import { Cursor } from '../../sql/cursor';
import { isName } from '../../sql/tokens';
import { didYouMean } from '../../support/suggest';
import type { Origin, SchemaDraft } from '../draft';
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
export function checkForeignTypes(
  tables: readonly OpenTable[],
  draft: Required<SchemaDraft>,
  ingot: Ingot,
  context: Context,
): void {
  const { capabilities, types, conventions, report } = context;
  let supplied: Set<string> | undefined;
  const check = (origin: Origin, subject: string, written: WrittenType | undefined): void => {
    if (!written || written.verbatim) return;
    supplied ??= suppliedNames(ingot, context);
    const name = splitType(written.name)
      .element.replace(/\(.*/s, '')
      .replace(/.*\./, '')
      .replaceAll('"', '')
      .toLowerCase();
    const extension = capabilities.kinds.includes('extension') ? EXTENSION_OF.get(name) : undefined;
    const suggestion = extension ? '' : didYouMean(name, [...types.names, ...supplied]);
    if (supplied.has(extension ?? name) || (!extension && !suggestion && ingot.extensions.length > 0)) return;
    const verbatim = `If the database has it, write sql\`${written.name}\`.`;
    const advice = extension
      ? ` Export defineExtension('${extension}') from an entity file.`
      : suggestion || ` ${verbatim}`;
    report.error(
      origin,
      `${subject} has the type "${written.name}", which ${conventions.label} does not know.${advice}`,
    );
  };
  for (const { label, columns } of tables) {
    for (const {
      draft: { origin, name, type },
      isForeign,
    } of columns)
      if (isForeign) check(origin, `${label}.${name}`, type);
  }
  const parts = [
    ...draft.domains.map(({ origin, name, type }) => ({ origin, type, subject: `domain ${name}` })),
    ...draft.composites.flatMap(({ origin, name, fields }) =>
      fields.map((field) => ({ origin, type: field.type, subject: `field ${name}.${field.name}` })),
    ),
  ];
  // A type that does not resolve has been reported.
  if (report.errors.length > 0) return;
  for (const { origin, subject, type } of parts) if (types.resolve(type).foreign) check(origin, subject, type);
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
