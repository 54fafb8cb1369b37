import { DatabaseError } from '../../../support/errors';
import type { Content, Contents } from '../../shared/catalog/contents';
import type { Connection } from '../../shared/connection/connection';
import { findHome } from '../connection/search-path';
import { FIRST_USER_OID, standsAlone } from './source';

interface Catalog {
  readonly owner?: string;
  readonly where?: string;
  /** An administrator usually makes these, even where the account is one. */
  readonly installed?: true;
}

// A partition, and the sequence of a column, go with their table.
const GOES_ALONE = `NOT o.relispartition AND NOT EXISTS (SELECT FROM pg_depend d WHERE o.relkind = 'S'
  AND d.classid = 'pg_class'::regclass AND d.objid = o.oid AND d.refclassid = d.classid AND d.deptype = 'a')`;

/** In an order that leaves each statement few objects to cascade to. */
const CATALOGS: Readonly<Record<string, Catalog>> = {
  pg_event_trigger: { owner: 'evtowner', installed: true },
  pg_publication: { owner: 'pubowner', installed: true },
  pg_class: { owner: 'relowner', where: `o.relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND ${GOES_ALONE}` },
  pg_cast: {},
  pg_operator: { owner: 'oprowner' },
  pg_proc: { owner: 'proowner' },
  pg_type: { owner: 'typowner' },
  pg_collation: { owner: 'collowner' },
  pg_conversion: { owner: 'conowner' },
  pg_opfamily: { owner: 'opfowner' },
  pg_ts_config: { owner: 'cfgowner' },
  pg_ts_dict: { owner: 'dictowner' },
  pg_foreign_server: { owner: 'srvowner', installed: true },
  pg_foreign_data_wrapper: { owner: 'fdwowner', installed: true },
  pg_extension: { owner: 'extowner', installed: true },
  pg_namespace: { owner: 'nspowner', where: `o.nspname !~ '^(pg_|information_schema$|public$)'`, installed: true },
};

const ALL = Object.entries(CATALOGS)
  .map(
    ([catalog, { owner, where = 'true', installed = false }], rank) => `
      SELECT ${rank} AS rank, o.tableoid AS classid, o.oid, ${installed} AS installed,
        ${owner ? `pg_has_role(o.${owner}, 'USAGE')` : 'true'} AS owned
      FROM ${catalog} o WHERE o.oid >= ${FIRST_USER_OID} AND ${where} AND ${standsAlone(catalog, 'o.oid')}`,
  )
  .join(' UNION ALL ');

const IDENTIFIED = `(${ALL}) o CROSS JOIN pg_identify_object(o.classid, o.oid, 0) i
  WHERE coalesce(i.schema, '') !~ '^(pg_temp|pg_toast|information_schema$)'`;

interface Row extends Pick<Content, 'type' | 'identity'> {
  readonly names: string;
  readonly installed: boolean;
  readonly owned: boolean;
  readonly creates: boolean;
}

export const POSTGRES_CONTENTS: Contents = {
  isAbsent: ({ server }) => server.sqlState === '3D000',
  lobby: 'postgres',

  async list(connection, config) {
    const home = (await findHome(connection, config)).schema;
    const rows = await connection.query<Row>(`
      SELECT i.type, i.identity, o.installed, o.owned, has_database_privilege(current_database(), 'CREATE') AS creates,
        to_json(CASE WHEN i.type = 'type' THEN parse_ident(i.identity)
          ELSE (pg_identify_object_as_address(o.classid, o.oid, 0)).object_names END)::text AS names
      FROM ${IDENTIFIED} ORDER BY o.rank, o.oid DESC`);
    return rows.flatMap(({ type, identity, names, installed, owned, creates }): Content[] => {
      const [name = '', schema] = (JSON.parse(names) as string[]).reverse();
      if (type === 'schema' && name === home) return [];
      return [
        {
          type: type.replace('foreign-data', 'foreign data'),
          identity,
          schema: schema === home ? undefined : schema,
          name,
          origin: owned && !installed && type !== 'cast' ? 'own' : 'installed',
          replaceable: owned && (creates || !installed),
        },
      ];
    });
  },

  // CASCADE settles any order of dependencies, and the transaction takes it back if it reached too far.
  async drop(connection, objects, { first, comesBack }) {
    await connection.query('BEGIN');
    try {
      const staying = await partsBeside(connection, objects);
      const drops = objects.map(({ type, identity }) => `DROP ${type} IF EXISTS ${identity} CASCADE`);
      await connection.query([...first, ...drops].join(';\n'));
      const left = new Set((await partsBeside(connection, [])).map(({ key }) => key));
      const lost = staying.find(({ key, name }) => !left.has(key) && !comesBack(name));
      if (lost) {
        const hint = 'Nothing was dropped. Remove it first, and make it again after the reset.';
        throw new DatabaseError(`${lost.description} must stay, but depends on what a reset drops.`, {}, { hint });
      }
      await connection.query('COMMIT');
    } catch (error) {
      await connection.query('ROLLBACK').catch(() => undefined);
      throw error;
    }
  },
};

/** All other objects, with their columns, and their constraints, triggers, defaults and the like. */
function partsBeside(
  connection: Connection,
  objects: readonly Content[],
): Promise<Record<'key' | 'name' | 'description', string>[]> {
  return connection.query(
    `WITH kept AS (SELECT o.classid, o.oid FROM ${IDENTIFIED} AND i.type <> 'cast'
       AND replace(i.type, '-', ' ') || ' ' || i.identity NOT IN (SELECT json_array_elements_text($1::text::json)))
     SELECT concat_ws(' ', classid, oid, part) AS key, pg_describe_object(classid, oid, part) AS description,
       CASE WHEN is_member THEN (SELECT object_names[cardinality(object_names)]
         FROM pg_identify_object_as_address(classid, oid, part)) ELSE '' END AS name
     FROM (SELECT classid, oid, 0 AS part, false AS is_member FROM kept
       UNION SELECT classid, oid, attnum, false FROM kept
         JOIN pg_attribute ON classid = 'pg_class'::regclass AND attrelid = oid AND attnum > 0 AND NOT attisdropped
       UNION SELECT d.classid, d.objid, 0, true FROM kept
         JOIN pg_depend d ON (d.refclassid, d.refobjid, d.deptype) = (kept.classid, kept.oid, 'a')
           AND d.classid <> 'pg_publication_rel'::regclass) parts`,
    [JSON.stringify(objects.map(({ type, identity }) => `${type} ${identity}`))],
  );
}
