import { displayName } from '../../../../ingot/names';
import { reproducible } from '../../catalog/expressions';
import {
  attachment,
  type Draft,
  FIRST_USER_OID,
  IN_USER_SCHEMA,
  type NamedRow,
  type Source,
  standsAlone,
} from '../../catalog/source';
import { IS_PLAIN_COMPOSITE, IS_PLAIN_DOMAIN } from '../types/catalog';

interface StatementRow extends NamedRow {
  readonly up: readonly string[];
  readonly down: string;
  /** For a member of the table that the row names: what it is, and its own name. */
  readonly member?: readonly [string, string];
  readonly supplied?: Draft['supplied'];
}

/** A kind of object whose statements the server can put together itself. `o` is its catalog, `n` its schema. */
interface Recipe {
  readonly catalog: string;
  readonly joins: string;
  readonly name: string;
  readonly up: string;
  readonly down: string;
  readonly where?: string;
  readonly member?: string;
}

const inSchema = (column: string): string => `JOIN pg_namespace n ON n.oid = ${column}`;
const onTable = (column: string): string => `JOIN pg_class c ON c.oid = ${column} ${inSchema('c.relnamespace')}`;
const qualified = (name: string): string => `format('%I.%I', n.nspname, ${name})`;
/** `, LABEL = value`, or nothing where the value is 0. */
const option = (label: string, oid: string, type: string): string =>
  `', ${label} = ' || nullif(${oid}::oid, 0)::${type}`;
const collate = (oid: string, usual: string): string => `' COLLATE ' || nullif(${oid}, ${usual})::regcollation`;

const TYPE = { catalog: 'pg_type', name: 'o.typname', down: `'DROP TYPE ' || o.oid::regtype` };

const RECIPES: readonly Recipe[] = [
  {
    ...TYPE,
    joins: `${inSchema('o.typnamespace')} JOIN pg_type b ON b.oid = o.typbasetype`,
    where: `NOT ${IS_PLAIN_DOMAIN}`,
    up: `ARRAY[concat('CREATE DOMAIN ', o.oid::regtype, ' AS ', format_type(b.oid, o.typtypmod),
        ${collate('o.typcollation', 'b.typcollation')}, ' DEFAULT ' || pg_get_expr(o.typdefaultbin, 0),
        (SELECT ' CONSTRAINT ' || quote_ident(conname) FROM pg_constraint
          WHERE contypid = o.oid AND contype = 'n' AND conname <> o.typname || '_not_null'),
        CASE WHEN o.typnotnull THEN ' NOT NULL' END)]
      || ARRAY(SELECT format('ALTER DOMAIN %s ADD CONSTRAINT %I %s', o.oid::regtype, conname, pg_get_constraintdef(oid))
        FROM pg_constraint WHERE contypid = o.oid AND contype = 'c' ORDER BY conname)`,
    down: `'DROP DOMAIN ' || o.oid::regtype`,
  },
  {
    ...TYPE,
    joins: `${onTable('o.typrelid')} AND c.relkind = 'c'`,
    where: `NOT (${IS_PLAIN_COMPOSITE})`,
    up: `ARRAY[format('CREATE TYPE %s AS (%s)', o.oid::regtype, (
      SELECT string_agg(concat(quote_ident(a.attname), ' ', format_type(t.oid, a.atttypmod),
        ${collate('a.attcollation', 't.typcollation')}), ', ' ORDER BY a.attnum)
      FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid WHERE a.attrelid = c.oid AND NOT a.attisdropped))]`,
  },
  {
    ...TYPE,
    joins: `${inSchema('o.typnamespace')} JOIN pg_range r ON r.rngtypid = o.oid JOIN pg_type b ON b.oid = r.rngsubtype
      JOIN pg_opclass k ON k.oid = r.rngsubopc`,
    up: `ARRAY[concat('CREATE TYPE ', o.oid::regtype, ' AS RANGE (SUBTYPE = ', b.oid::regtype,
      CASE WHEN NOT k.opcdefault THEN ', SUBTYPE_OPCLASS = ' || quote_ident(k.opcname) END,
      ', COLLATION = ' || nullif(r.rngcollation, b.typcollation)::regcollation,
      ', SUBTYPE_DIFF = ' || (SELECT ${qualified('proname')} FROM pg_proc p ${inSchema('pronamespace')} WHERE p.oid = r.rngsubdiff),
      ', MULTIRANGE_TYPE_NAME = ' || (to_jsonb(r) ->> 'rngmultitypid')::oid::regtype, ')')]`,
  },
  {
    catalog: 'pg_proc',
    joins: `${inSchema('o.pronamespace')} JOIN pg_aggregate a ON a.aggfnoid = o.oid,
      coalesce(nullif(pg_get_function_arguments(o.oid), ''), '*') AS parameters`,
    name: 'o.proname',
    up: `ARRAY[concat('CREATE AGGREGATE ', ${qualified('o.proname')}, '(', parameters, ') (SFUNC = ', a.aggtransfn,
      ', STYPE = ', a.aggtranstype::regtype, ', SSPACE = ' || nullif(a.aggtransspace, 0),
      ${option('FINALFUNC', 'a.aggfinalfn', 'regproc')}, CASE WHEN a.aggfinalextra THEN ', FINALFUNC_EXTRA' END,
      CASE a.aggfinalmodify WHEN 's' THEN ', FINALFUNC_MODIFY = SHAREABLE' WHEN 'w' THEN ', FINALFUNC_MODIFY = READ_WRITE' END,
      ${option('COMBINEFUNC', 'a.aggcombinefn', 'regproc')}, ${option('SERIALFUNC', 'a.aggserialfn', 'regproc')},
      ${option('DESERIALFUNC', 'a.aggdeserialfn', 'regproc')}, ', INITCOND = ' || quote_literal(a.agginitval),
      ${option('MSFUNC', 'a.aggmtransfn', 'regproc')}, ${option('MINVFUNC', 'a.aggminvtransfn', 'regproc')},
      ${option('MSTYPE', 'a.aggmtranstype', 'regtype')}, ${option('MFINALFUNC', 'a.aggmfinalfn', 'regproc')},
      CASE WHEN a.aggmfinalextra THEN ', MFINALFUNC_EXTRA' END, ', MINITCOND = ' || quote_literal(a.aggminitval),
      ', SORTOP = OPERATOR(' || nullif(a.aggsortop, 0)::regoper || ')',
      CASE o.proparallel WHEN 's' THEN ', PARALLEL = SAFE' WHEN 'r' THEN ', PARALLEL = RESTRICTED' END,
      CASE a.aggkind WHEN 'h' THEN ', HYPOTHETICAL' END, ')')]`,
    down: `format('DROP AGGREGATE %s(%s)', ${qualified('o.proname')}, parameters)`,
  },
  {
    catalog: 'pg_operator',
    joins: inSchema('o.oprnamespace'),
    where: 'o.oprcode <> 0',
    name: `'operator ' || o.oid::regoperator`,
    up: `ARRAY[concat('CREATE OPERATOR ', quote_ident(n.nspname), '.', o.oprname, ' (FUNCTION = ', o.oprcode,
      ${option('LEFTARG', 'o.oprleft', 'regtype')}, ${option('RIGHTARG', 'o.oprright', 'regtype')},
      ', COMMUTATOR = OPERATOR(' || nullif(o.oprcom, 0)::regoper || ')',
      ', NEGATOR = OPERATOR(' || nullif(o.oprnegate, 0)::regoper || ')',
      ${option('RESTRICT', 'o.oprrest', 'regproc')}, ${option('JOIN', 'o.oprjoin', 'regproc')},
      CASE WHEN o.oprcanhash THEN ', HASHES' END, CASE WHEN o.oprcanmerge THEN ', MERGES' END, ')')]`,
    down: `'DROP OPERATOR ' || o.oid::regoperator`,
  },
  {
    catalog: 'pg_collation',
    joins: `${inSchema('o.collnamespace')}, to_jsonb(o) AS fields`,
    name: 'o.collname',
    // The column that holds the locale has changed its name twice.
    up: `ARRAY[concat('CREATE COLLATION ', ${qualified('o.collname')}, ' (PROVIDER = ',
      CASE o.collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'libc' END,
      CASE WHEN o.collcollate <> o.collctype THEN format(', LC_COLLATE = %L, LC_CTYPE = %L', o.collcollate, o.collctype)
        ELSE format(', LOCALE = %L', coalesce(fields ->> 'colllocale', fields ->> 'colliculocale', o.collcollate)) END,
      ', RULES = ' || quote_literal(fields ->> 'collicurules'),
      CASE WHEN NOT o.collisdeterministic THEN ', DETERMINISTIC = false' END, ')')]`,
    down: `'DROP COLLATION ' || ${qualified('o.collname')}`,
  },
  {
    catalog: 'pg_ts_dict',
    joins: `${inSchema('o.dictnamespace')} JOIN pg_ts_template t ON t.oid = o.dicttemplate`,
    name: 'o.dictname',
    up: `ARRAY[format('CREATE TEXT SEARCH DICTIONARY %s (TEMPLATE = %s.%I%s)', o.oid::regdictionary,
      t.tmplnamespace::regnamespace, t.tmplname, ', ' || o.dictinitoption)]`,
    down: `'DROP TEXT SEARCH DICTIONARY ' || o.oid::regdictionary`,
  },
  {
    catalog: 'pg_ts_config',
    joins: `${inSchema('o.cfgnamespace')} JOIN pg_ts_parser p ON p.oid = o.cfgparser`,
    name: 'o.cfgname',
    up: `ARRAY[format('CREATE TEXT SEARCH CONFIGURATION %s (PARSER = %s.%I)', o.oid::regconfig,
        p.prsnamespace::regnamespace, p.prsname)]
      || ARRAY(SELECT format('ALTER TEXT SEARCH CONFIGURATION %s ADD MAPPING FOR %s WITH %s', o.oid::regconfig,
          string_agg(quote_ident(alias), ', ' ORDER BY alias), dictionaries)
        FROM (SELECT t.alias, string_agg(m.mapdict::regdictionary::text, ', ' ORDER BY m.mapseqno) AS dictionaries
          FROM pg_ts_config_map m JOIN ts_token_type(p.oid) t ON t.tokid = m.maptokentype
          WHERE m.mapcfg = o.oid GROUP BY t.alias) mappings GROUP BY dictionaries ORDER BY dictionaries)`,
    down: `'DROP TEXT SEARCH CONFIGURATION ' || o.oid::regconfig`,
  },
  {
    catalog: 'pg_policy',
    joins: onTable('o.polrelid'),
    name: 'c.relname',
    member: `ARRAY['policy', o.polname]`,
    up: `ARRAY[concat(format('CREATE POLICY %I ON %s', o.polname, c.oid::regclass),
      CASE WHEN NOT o.polpermissive THEN ' AS RESTRICTIVE' END,
      ' FOR ' || CASE o.polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
      ' TO ' || (SELECT string_agg(quote_ident(rolname), ', ' ORDER BY rolname) FROM pg_roles WHERE oid = ANY (o.polroles)),
      ' USING (' || pg_get_expr(o.polqual, c.oid) || ')', ' WITH CHECK (' || pg_get_expr(o.polwithcheck, c.oid) || ')')]`,
    down: `format('DROP POLICY %I ON %s', o.polname, c.oid::regclass)`,
  },
  {
    catalog: 'pg_rewrite',
    joins: onTable('o.ev_class'),
    name: 'c.relname',
    member: `ARRAY['rule', o.rulename]`,
    up: `ARRAY[rtrim(pg_get_ruledef(o.oid), ';')]`,
    down: `format('DROP RULE %I ON %s', o.rulename, c.oid::regclass)`,
  },
  {
    catalog: 'pg_statistic_ext',
    joins: onTable('o.stxrelid'),
    name: 'c.relname',
    member: `ARRAY['statistics', o.stxname]`,
    up: `ARRAY[pg_get_statisticsobjdef(o.oid)]`,
    down: `format('DROP STATISTICS %s.%I', o.stxnamespace::regnamespace, o.stxname)`,
  },
];

/**
 * For a member `o` of a table `c` that an extension owns, such as the rules of PostGIS's views. The server does not
 * record who made it, but what one transaction wrote with the extension is its script's.
 */
const SUPPLIED = `(SELECT CASE WHEN o.xmin IN (d.xmin, e.xmin) THEN 'surely' ELSE 'perhaps' END
  FROM pg_depend d JOIN pg_extension e ON e.oid = d.refobjid
  WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')`;

/** Types, aggregates, policies and the other objects that have no model at all. */
export async function readSqlObjects(source: Source): Promise<Draft[]> {
  const selects = RECIPES.map(
    ({ catalog, joins, name, up, down, where = 'true', member }) => `
      SELECT o.oid, n.nspname AS schema, (${name})::text COLLATE "C" AS name, (${member ?? 'NULL'})::text[] COLLATE "C" AS member,
        (${up}) COLLATE "C" AS up, (${down}) COLLATE "C" AS down, ${member ? SUPPLIED : 'NULL'} AS supplied
      FROM ${catalog} o ${joins}
      WHERE o.oid >= ${FIRST_USER_OID} AND ${IN_USER_SCHEMA} AND ${standsAlone(catalog, 'o.oid')} AND ${where}`,
  );
  const rows = await source.rows<StatementRow>(`${selects.join(' UNION ALL ')} ORDER BY 2, 3, 4, 6`);
  return rows.map((row) => {
    const subject = source.qualify(row);
    const statements = { up: row.up.map(source.unqualify).map(reproducible), down: [source.unqualify(row.down)] };
    return row.member
      ? {
          ...attachment(row.member[0], { subject, member: row.member[1] }, statements, [row.oid]),
          supplied: row.supplied,
        }
      : { name: displayName(subject), subject, ...statements, oids: [row.oid] };
  });
}
