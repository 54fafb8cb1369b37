import { defaultsPrefix, PUBLIC, type Right, type Securable } from '../../../../ingot/access';
import { mergeGrants, schemaSecurable } from '../../../../ingot/grants';
import { flag } from '../../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../../shared/ddl/object-ddl';
import type { Reader } from '../../catalog/reader';
import { IN_USER_SCHEMA, standsAlone, type Draft, type Source } from '../../catalog/source';
import { quoteBody, quoteName, quoteText } from '../../quote';
import { quoteRoles } from './roles';

interface RightRow extends Pick<Right, 'privilege' | 'column'> {
  readonly kind: Securable['kind'];
  readonly schema: string;
  readonly name: string;
  readonly parameters?: string;
  readonly role: string;
  readonly grantable: boolean;
}

interface DefaultRow {
  readonly schema?: string;
  readonly objects: string;
  readonly role: string;
  readonly privileges: string;
  readonly grantable: boolean;
  readonly revoked: boolean;
}

const ROLE = `CASE WHEN a.grantee = 0 THEN '${PUBLIC}' ELSE pg_get_userbyid(a.grantee) END`;

/** Their statements come from changes of their own. A role belongs to the server, and is only listed. */
const NO_STEPS = { create: (): never[] => [], drop: (): never[] => [] };

export const ROLES: ObjectDdl<'role'> & Reader<'role'> = {
  ...NO_STEPS,
  read: async ({ source }) => ({
    definitions: [{ name: PUBLIC }, ...(await source.rows<{ name: string }>('SELECT rolname AS name FROM pg_roles'))],
  }),
};

/** Reads those of every role but the owner. */
export const GRANTS: ObjectDdl<'grant'> & Reader<'grant'> = {
  ...NO_STEPS,
  async read({ source }) {
    const grants = (await readRights(source)).flatMap(({ kind, schema, name, parameters, role, ...right }) => {
      const named = source.qualify({ schema, name });
      const on = kind === 'schema' ? schemaSecurable(named.schema) : { kind, ...named, parameters };
      const isBuiltIn = kind === 'schema' && role === PUBLIC && (on.name === '' || on.name === 'public');
      return isBuiltIn ? [] : { on, role, rights: [{ ...right, grantable: flag(right.grantable) }] };
    });
    return { definitions: mergeGrants(grants), drafts: await readDefaults(source) };
  },
};

function readRights(source: Source): Promise<RightRow[]> {
  const kind = `CASE WHEN c.relkind = 'S' THEN 'sequence' WHEN c.relkind IN ('v', 'm') THEN 'view' ELSE 'table' END`;
  const isOwn = `NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;
  return source.rows(`
    SELECT o.kind, n.nspname AS schema, o.name, o.parameters, o.column, ${ROLE} AS role,
      a.privilege_type AS privilege, a.is_grantable AS grantable
    FROM (
      SELECT ${kind} AS kind, c.relnamespace AS space, c.relname AS name, NULL AS parameters, NULL::name AS column,
        c.relowner AS owner, c.relacl AS acl FROM pg_class c WHERE c.relacl IS NOT NULL AND ${isOwn}
      UNION ALL SELECT ${kind}, c.relnamespace, c.relname, NULL, t.attname, c.relowner, t.attacl
        FROM pg_attribute t JOIN pg_class c ON c.oid = t.attrelid WHERE t.attacl IS NOT NULL AND NOT t.attisdropped AND ${isOwn}
      UNION ALL SELECT CASE p.prokind WHEN 'p' THEN 'procedure' ELSE 'function' END, p.pronamespace, p.proname,
        pg_get_function_arguments(p.oid), NULL, p.proowner, coalesce(p.proacl, acldefault('f', p.proowner))
        FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace WHERE ${IN_USER_SCHEMA} AND ${standsAlone('pg_proc', 'p.oid')}
      UNION ALL SELECT 'schema', s.oid, s.nspname, NULL, NULL, s.nspowner, s.nspacl FROM pg_namespace s
        WHERE ${standsAlone('pg_namespace', 's.oid')}
    ) o JOIN pg_namespace n ON n.oid = o.space, aclexplode(o.acl) a
    WHERE ${IN_USER_SCHEMA} AND a.grantee <> o.owner ORDER BY 2, 3, 4, 6`);
}

/** This account's default privileges, as far as they differ from the server's. They have no model. */
async function readDefaults(source: Source): Promise<Draft[]> {
  const rows = await source.rows<DefaultRow>(`
    SELECT n.nspname AS schema, ${ROLE} AS role, a.is_grantable AS grantable, a.revoked,
      CASE d.defaclobjtype WHEN 'r' THEN 'TABLES' WHEN 'S' THEN 'SEQUENCES' WHEN 'f' THEN 'FUNCTIONS' WHEN 'T' THEN 'TYPES'
        ELSE 'SCHEMAS' END AS objects, string_agg(a.privilege_type, ', ' ORDER BY a.privilege_type) AS privileges
    FROM pg_default_acl d LEFT JOIN pg_namespace n ON n.oid = d.defaclnamespace,
    LATERAL (SELECT CASE WHEN n.oid IS NULL AND d.defaclobjtype IN ('f', 'T') THEN acldefault(d.defaclobjtype, d.defaclrole) END) usual(acl),
    LATERAL ((SELECT *, false AS revoked FROM aclexplode(d.defaclacl) EXCEPT SELECT *, false FROM aclexplode(usual.acl))
      UNION ALL (SELECT *, true FROM aclexplode(usual.acl) EXCEPT SELECT *, true FROM aclexplode(d.defaclacl))) a
    WHERE pg_get_userbyid(d.defaclrole) = current_user AND a.grantee <> d.defaclrole AND d.defaclobjtype <> 'L'
    GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 5`);
  return rows.map((row) => defaultDraft(row, source));
}

function defaultDraft({ schema, objects, role, privileges, grantable, revoked }: DefaultRow, source: Source): Draft {
  const isHome = schema === source.defaultSchema;
  const alter = (action: string): string => {
    const start = 'ALTER DEFAULT PRIVILEGES';
    if (!isHome) return `${start} ${schema === undefined ? '' : `IN SCHEMA ${quoteName(schema)} `}${action}`;
    const sql = `${quoteText(`${start} IN SCHEMA `)} || quote_ident(current_schema()) || ${quoteText(` ${action}`)}`;
    return `DO ${quoteBody(`BEGIN EXECUTE ${sql}; END`)}`;
  };
  const grant = alter(
    `GRANT ${privileges} ON ${objects} TO ${quoteRoles([role])}${grantable ? ' WITH GRANT OPTION' : ''}`,
  );
  const revoke = alter(`REVOKE ${privileges} ON ${objects} FROM ${quoteRoles([role])}`);
  const place = schema === undefined ? '' : ` in ${isHome ? 'the default schema' : schema}`;
  const name = `${defaultsPrefix(role)}${objects.toLowerCase()}${place}${grantable ? ' with grant option' : ''}`;
  const subject = source.qualify({ schema: schema ?? source.defaultSchema, name });
  return {
    name,
    subject,
    role,
    nominal: true,
    up: [revoked ? revoke : grant],
    down: [revoked ? grant : revoke],
    oids: [],
  };
}
