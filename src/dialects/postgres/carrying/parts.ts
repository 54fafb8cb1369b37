import type { NamedSubject } from './subjects';

// A load is a JSON list of the statements that put back what hung on an object. The object may come back under another
// name, so each has control characters where its title, its relation and its own name belong.

export const [TITLE, RELATION, NAME] = ['chr(1)', 'chr(2)', 'chr(3)'];

/** A query for statements. The others are expressions too, and say when a statement applies. */
export interface Part {
  readonly sql: string;
  readonly from: string;
  /** The new object has this column. */
  readonly column?: string;
  /** The new object does not set this option itself. */
  readonly option?: string;
  /** The new relation is of this kind. */
  readonly relkind?: string;
  /** It is sent before the step. */
  readonly early?: true;
}

const MODES = `'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' WHEN 'A' THEN 'ENABLE ALWAYS' ELSE 'ENABLE' END`;
const GRANTEE = `CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE g.grantee::regrole::text END`;
const GRANT_OPTION = `CASE WHEN g.is_grantable THEN ' WITH GRANT OPTION' END`;
const UPDATE_BIT = 16;

export function partsOf({ kind }: NamedSubject): Part[] {
  switch (kind) {
    case 'view':
      return viewParts();
    case 'routine':
      return [owner(TITLE), ...privileges(TITLE, 'proacl', 'f'), ...remarks('pg_proc')];
    case 'type':
      // The entities state the comment of any other type.
      return [
        owner(TITLE),
        ...privileges(TITLE, 'typacl', 'T'),
        ...remarks('pg_type', TITLE, `(SELECT oid FROM it WHERE typtype = 'e') it`),
      ];
    case 'trigger':
      return [
        { sql: alter(`CASE tgenabled WHEN ${MODES}, ' TRIGGER ', ${NAME}`), from: `it WHERE tgenabled <> 'O'` },
        ...remarks('pg_trigger'),
      ];
    case 'policy':
      return remarks('pg_policy');
    case 'index':
      return [
        ...indexRoles('indexrelid = it.oid', NAME),
        ...remarks('pg_class'),
        tablespace(TITLE, 'it JOIN pg_class c USING (oid)'),
        {
          sql: `format('ALTER %s ALTER %I SET STATISTICS %s', ${TITLE}, attname, attstattarget)`,
          from: 'it JOIN pg_attribute ON attrelid = it.oid WHERE attstattarget >= 0',
          column: 'attname',
        },
      ];
    case 'constraint':
      return [...indexRoles(`indexrelid = conindid AND contype <> 'f'`, NAME), ...remarks('pg_constraint')];
    case 'column':
      return [
        ...columnParts('a.attnum = it.attnum', NAME, 'NULL'),
        ...dependents(
          (
            catalog,
            oid,
          ) => `${oid} IN (SELECT objid FROM pg_depend WHERE classid = '${catalog}'::regclass AND deptype = 'a'
            AND refclassid = 'pg_class'::regclass AND refobjid = it.oid AND refobjsubid = it.attnum)`,
        ),
      ];
    case 'rows':
      return silencing();
  }
}

function viewParts(): Part[] {
  const triggers = 'it JOIN pg_trigger t ON tgrelid = it.oid AND NOT tgisinternal';
  const rules = `it JOIN pg_rewrite r ON ev_class = it.oid AND rulename <> '_RETURN'`;
  const ofItsKind: Part[] = [
    {
      sql: alter(`format('SET (%s = %L)', option_name, option_value)`),
      from: 'it, pg_options_to_table(reloptions)',
      option: 'option_name',
    },
    {
      sql: alter(`format('ALTER %I SET DEFAULT %s', attname, pg_get_expr(adbin, adrelid))`),
      from: 'it JOIN pg_attrdef ON adrelid = it.oid JOIN pg_attribute ON attrelid = adrelid AND attnum = adnum',
      column: 'attname',
    },
    tablespace(TITLE, 'it c'),
  ];
  return [
    owner(TITLE),
    ...privileges(RELATION, 'relacl', 'r'),
    ...remarks('pg_class'),
    ...columnParts('a.attnum > 0', 'quote_ident(a.attname)', 'a.attname'),
    ...ofItsKind.map((part) => ({ ...part, relkind: 'relkind' })),
    { sql: 'pg_get_triggerdef(t.oid)', from: triggers },
    comment(`format('TRIGGER %I ON %s', tgname, ${RELATION})`, `obj_description(t.oid, 'pg_trigger')`, triggers),
    { sql: 'pg_get_ruledef(r.oid)', from: rules },
    comment(`format('RULE %I ON %s', rulename, ${RELATION})`, `obj_description(r.oid, 'pg_rewrite')`, rules),
    ...dependents(() => 'true'),
  ];
}

function alter(action: string): string {
  return `concat('ALTER TABLE ', ${RELATION}, ' ', ${action})`;
}

function owner(title: string): Part {
  return {
    sql: `concat('ALTER ', ${title}, ' OWNER TO ', owner::regrole)`,
    from: 'it WHERE pg_get_userbyid(owner) <> current_user',
  };
}

/** Exactly the old ones: a new object starts with those of PUBLIC, and with the default privileges. */
function privileges(target: string, acl: string, type: 'r' | 'f' | 'T'): Part[] {
  const defaults = `pg_default_acl d, aclexplode(d.defaclacl) g WHERE d.defaclobjtype = '${type}'`;
  const differ = `WHERE ${acl} IS NOT NULL OR EXISTS (SELECT FROM ${defaults})`;
  return [
    {
      sql: `concat('REVOKE ALL ON ', ${target}, ' FROM PUBLIC, ', owner::regrole, (SELECT string_agg(DISTINCT ', ' || ${GRANTEE}, '') FROM ${defaults}))`,
      from: `it ${differ}`,
    },
    {
      sql: `concat('GRANT ', privilege_type, ' ON ', ${target}, ' TO ', ${GRANTEE}, ${GRANT_OPTION})`,
      from: `it, aclexplode(coalesce(${acl}, acldefault('${type}', owner))) g ${differ}`,
    },
  ];
}

function comment(title: string, text: string, from: string): Part {
  return { sql: `format('COMMENT ON %s IS %L', ${title}, ${text})`, from: `${from} WHERE ${text} IS NOT NULL` };
}

/** The comment and the security labels. */
function remarks(catalog: string, title = TITLE, from = 'it', position = '0'): Part[] {
  const match = `o.classoid = '${catalog}'::regclass AND o.objoid = it.oid AND o.objsubid = ${position}`;
  return [
    comment(title, 'description', `${from} JOIN pg_description o ON ${match}`),
    {
      sql: `format('SECURITY LABEL FOR %I ON %s IS %L', provider, ${title}, label)`,
      from: `${from} JOIN pg_seclabel o ON ${match}`,
    },
  ];
}

function tablespace(title: string, from: string): Part {
  return {
    sql: `format('ALTER %s SET TABLESPACE %I', ${title}, spcname)`,
    from: `${from} JOIN pg_tablespace s ON s.oid = c.reltablespace`,
  };
}

function indexRoles(condition: string, name: string): Part[] {
  const from = `it JOIN pg_index i ON ${condition} JOIN pg_class x ON x.oid = indexrelid`;
  return [
    { sql: alter(`'CLUSTER ON ', ${name}`), from: `${from} WHERE indisclustered` },
    { sql: alter(`'REPLICA IDENTITY USING INDEX ', ${name}`), from: `${from} WHERE indisreplident` },
  ];
}

function columnParts(condition: string, name: string, column: string): Part[] {
  const from = `it JOIN pg_attribute a ON a.attrelid = it.oid AND ${condition}`;
  const set = (setting: string, rest: string): Part => ({
    sql: alter(`'ALTER ', ${name}, ' SET ', ${setting}`),
    from: `${from} ${rest}`,
  });
  // PostgreSQL 13 has no such column.
  const compression = `to_jsonb(a) ->> 'attcompression'`;
  return [
    {
      sql: `concat('GRANT ', privilege_type, ' (', ${name}, ') ON ', ${RELATION}, ' TO ', ${GRANTEE}, ${GRANT_OPTION})`,
      from: `${from}, aclexplode(attacl) g`,
    },
    ...remarks('pg_class', `concat('COLUMN ', ${RELATION}, '.', ${name})`, from, 'a.attnum'),
    set(`'STATISTICS ', attstattarget`, 'WHERE attstattarget >= 0'),
    // A server may keep options of its own there, which no statement can set.
    set(
      `format('(%s = %L)', option_name, option_value)`,
      `, pg_options_to_table(attoptions) WHERE option_name IN ('n_distinct', 'n_distinct_inherited')`,
    ),
    set(
      `'STORAGE ', CASE attstorage WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' ELSE 'EXTENDED' END`,
      'JOIN pg_type t ON t.oid = atttypid WHERE attstorage <> typstorage',
    ),
    set(`'COMPRESSION ', CASE ${compression} WHEN 'l' THEN 'lz4' ELSE 'pglz' END`, `WHERE ${compression} <> ''`),
  ].map((part) => ({ ...part, column }));
}

/** The indexes, constraints and statistics of the relation that go with the subject. */
function dependents(goes: (catalog: string, oid: string) => string): Part[] {
  const constraints = `it JOIN pg_constraint k ON conrelid = it.oid AND contype <> 'n' AND ${goes('pg_constraint', 'k.oid')}`;
  const own = `indrelid = it.oid AND ${goes('pg_class', 'indexrelid')}`;
  const indexes = `it JOIN pg_index ON ${own} JOIN pg_class c ON c.oid = indrelid`;
  const table = `concat(c.relnamespace::regnamespace, '.', quote_ident(c.relname), ' ')`;
  const definition = `replace(pg_get_indexdef(indexrelid), ' ON ONLY ', ' ON ')`;
  return [
    { sql: `replace(${definition}, ' ON ' || ${table}, concat(' ON ', ${RELATION}, ' '))`, from: indexes },
    comment(`'INDEX ' || indexrelid::regclass`, `obj_description(indexrelid, 'pg_class')`, indexes),
    { sql: alter(`format('ADD CONSTRAINT %I %s', conname, pg_get_constraintdef(k.oid))`), from: constraints },
    comment(
      `format('CONSTRAINT %I ON %s', conname, ${RELATION})`,
      `obj_description(k.oid, 'pg_constraint')`,
      constraints,
    ),
    ...indexRoles(
      `(${own} OR indexrelid IN (SELECT conindid FROM pg_constraint k WHERE conrelid = it.oid AND contype <> 'f' AND ${goes('pg_constraint', 'k.oid')}))`,
      'quote_ident(x.relname)',
    ),
    {
      sql: 'pg_get_statisticsobjdef(s.oid)',
      from: `it JOIN pg_statistic_ext s ON stxrelid = it.oid AND ${goes('pg_statistic_ext', 's.oid')}`,
    },
  ];
}

/** Turned off and on again within one transaction, so that no other session finds them off. */
function silencing(): Part[] {
  const triggers = `it JOIN pg_trigger ON tgrelid = it.oid WHERE tgconstrrelid = 0 AND tgconstrindid = 0 AND tgenabled <> 'D' AND tgtype & ${UPDATE_BIT} <> 0`;
  const rules = `it JOIN pg_rewrite ON ev_class = it.oid WHERE ev_enabled <> 'D' AND ev_type = '2'`;
  const turn = (mode: string, kind: string, name: string): string =>
    `format('ALTER TABLE ONLY %s %s ${kind} %I', it.oid::regclass, ${mode}, ${name})`;
  return [
    // Checks that are still pending would forbid altering the table.
    {
      sql: `'SET CONSTRAINTS ALL IMMEDIATE'`,
      from: `(SELECT FROM ${triggers} UNION SELECT FROM ${rules}) found`,
      early: true,
    },
    { sql: turn(`'DISABLE'`, 'TRIGGER', 'tgname'), from: triggers, early: true },
    { sql: turn(`'DISABLE'`, 'RULE', 'rulename'), from: rules, early: true },
    { sql: turn(`CASE tgenabled WHEN ${MODES}`, 'TRIGGER', 'tgname'), from: triggers },
    { sql: turn(`CASE ev_enabled WHEN ${MODES}`, 'RULE', 'rulename'), from: rules },
  ];
}
