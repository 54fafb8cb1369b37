import type { Unmodelled } from '../../shared/catalog/catalog';
import { isUnfinished } from '../objects/partitions/catalog';
import type { Relation } from './relations';
import { FIRST_USER_OID, type Source, standsAlone } from './source';

/** Catalogs, each with the condition for the entries that no statement is written for. */
const LISTED: readonly (readonly [catalog: string, where?: string])[] = [
  ['pg_class', `relkind = 'f'`],
  ['pg_type', `typtype IN ('b', 'p')`],
  ['pg_am'],
  ['pg_cast'],
  ['pg_conversion'],
  ['pg_event_trigger'],
  ['pg_foreign_data_wrapper'],
  ['pg_foreign_server'],
  ['pg_language'],
  ['pg_opclass'],
  ['pg_opfamily'],
  ['pg_publication'],
  ['pg_transform'],
  ['pg_ts_parser'],
  ['pg_ts_template'],
];

const ASPECTS: readonly (readonly [aspect: string, where: string])[] = [
  ['the tablespace of ', 'reltablespace <> 0'],
  ['the row type of ', 'reloftype <> 0'],
  ['the access method of ', `relkind IN ('r', 'm') AND relam <> (SELECT oid FROM pg_am WHERE amname = 'heap')`],
];

export async function readUnmodelled(source: Source, relations: readonly Relation[]): Promise<Unmodelled[]> {
  const select = (catalog: string, where = 'true', aspect = ''): string => `
    SELECT '${aspect}' || i.type || ' ' || i.identity AS description, n.nspname AS schema,
      btrim(coalesce(i.name, i.identity), '"') AS name
    FROM ${catalog} o CROSS JOIN pg_identify_object(o.tableoid, o.oid, 0) i
    LEFT JOIN pg_namespace n ON n.oid = to_regnamespace(i.schema)
    WHERE o.oid >= ${FIRST_USER_OID} AND ${where} AND ${standsAlone(catalog, 'o.oid')}`;
  const selects = [
    ...LISTED.map(([catalog, where]) => select(catalog, where)),
    ...ASPECTS.map(([aspect, where]) => select('pg_class', where, aspect)),
  ];
  const rows = await source.rows<{ description: string; schema?: string; name: string }>(
    `${selects.join(' UNION ALL ')} ORDER BY 1`,
  );
  return [
    ...rows.map(({ description, schema = source.defaultSchema, name }) => ({
      description: source.unqualify(description),
      subject: source.qualify({ schema, name }),
    })),
    ...relations.flatMap((relation) =>
      relation.indexes
        .filter((index) => !index.valid && !isUnfinished(relation, index))
        .map(({ name }) => ({
          description: `index ${name}, which a failed build left invalid`,
          subject: relation.subject,
          member: name,
        })),
    ),
  ];
}
