// The judge of the tests: what a server itself says that it holds. It shares no code with src/.

const userSchema = `n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'`;
const relations = `pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace AND ${userSchema}`;
const notFromExtension = (oid) => `NOT EXISTS (SELECT FROM pg_depend WHERE objid = ${oid} AND deptype = 'e')`;

const securables = `(
  SELECT c.oid::regclass::text, c.relowner, c.relacl FROM ${relations} WHERE c.relkind NOT IN ('i', 'I') AND ${notFromExtension('c.oid')}
  UNION ALL SELECT c.oid::regclass || '.' || t.attname, c.relowner, t.attacl
    FROM ${relations} JOIN pg_attribute t ON t.attrelid = c.oid AND t.attacl IS NOT NULL AND NOT t.attisdropped
  UNION ALL SELECT p.oid::regprocedure::text, p.proowner, coalesce(p.proacl, acldefault('f', p.proowner))
    FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace AND ${userSchema} WHERE ${notFromExtension('p.oid')}
  UNION ALL SELECT n.nspname, n.nspowner, n.nspacl FROM pg_namespace n WHERE ${userSchema} AND n.nspname <> 'public'
) o(name, owner, acl)`;

const postgres = {
  schema: `SELECT n.nspname FROM pg_namespace n WHERE ${userSchema}`,
  extension: `SELECT extname FROM pg_extension`,
  table: `SELECT c.oid::regclass, c.relkind, obj_description(c.oid, 'pg_class'), pg_get_partkeydef(c.oid),
      pg_get_expr(c.relpartbound, c.oid) FROM ${relations} WHERE c.relkind IN ('r', 'p')`,
  column: `SELECT c.oid::regclass, a.attname, format_type(a.atttypid, a.atttypmod), a.attnotnull, pg_get_expr(d.adbin, d.adrelid),
      a.attidentity, a.attgenerated, a.attcollation::regcollation, col_description(c.oid, a.attnum)
    FROM ${relations} JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum WHERE c.relkind IN ('r', 'p')`,
  constraint: `SELECT c.oid::regclass, k.conname, pg_get_constraintdef(k.oid)
    FROM ${relations} JOIN pg_constraint k ON k.conrelid = c.oid
      AND (k.contype <> 'n' OR k.coninhcount = 0)`,
  index: `SELECT pg_get_indexdef(i.indexrelid), i.indisvalid FROM ${relations} JOIN pg_index i ON i.indrelid = c.oid`,
  trigger: `SELECT pg_get_triggerdef(t.oid), t.tgenabled FROM ${relations} JOIN pg_trigger t ON t.tgrelid = c.oid AND NOT t.tgisinternal`,
  rowSecurity: `SELECT c.oid::regclass, c.relforcerowsecurity FROM ${relations} WHERE c.relrowsecurity`,
  policy: `SELECT schemaname, tablename, policyname, permissive, roles, cmd, qual, with_check FROM pg_policies`,
  owner: `SELECT o.name, o.owner::regrole FROM ${securables} WHERE o.owner <> current_user::text::regrole`,
  privilege: `SELECT o.name, a.grantee::regrole, a.privilege_type, a.is_grantable FROM ${securables}, aclexplode(o.acl) a
    WHERE a.grantee <> o.owner`,
  view: `SELECT c.oid::regclass, c.relkind, pg_get_viewdef(c.oid) FROM ${relations} WHERE c.relkind IN ('v', 'm')`,
  sequence: `SELECT c.oid::regclass, s.seqtypid::regtype, s.seqincrement FROM ${relations} JOIN pg_sequence s ON s.seqrelid = c.oid`,
  function: `SELECT p.oid::regprocedure, p.prokind, p.prorettype::regtype, p.provolatile, btrim(p.prosrc, E' \\n\\t')
    FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace AND ${userSchema} WHERE ${notFromExtension('p.oid')}`,
  type: `SELECT t.oid::regtype, t.typtype, format_type(t.typbasetype, t.typtypmod), t.typnotnull, t.typdefault,
      obj_description(t.oid, 'pg_type'), (SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod), ',' ORDER BY attname)
        FROM pg_attribute WHERE attrelid = t.typrelid AND NOT attisdropped),
      (SELECT string_agg(enumlabel, ',' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid),
      (SELECT string_agg(pg_get_constraintdef(oid), ',' ORDER BY conname) FROM pg_constraint WHERE contypid = t.oid)
    FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace AND ${userSchema} 
    WHERE t.typtype IN ('e', 'd') OR t.typrelid IN (SELECT oid FROM pg_class WHERE relkind = 'c')`,
};

const mysqlFamily = (engine) => ({
  table: `SELECT table_name, engine, table_collation, table_comment FROM information_schema.tables
    WHERE table_schema = DATABASE() AND table_type = 'BASE TABLE'`,
  column: `SELECT table_name, column_name, column_type, is_nullable, column_default, extra, generation_expression,
      collation_name, column_comment FROM information_schema.columns WHERE table_schema = DATABASE()
      AND table_name NOT IN (SELECT table_name FROM information_schema.views WHERE table_schema = DATABASE())`,
  index: `SELECT table_name, index_name, non_unique, index_type, seq_in_index, column_name, sub_part, collation
      ${engine === 'mysql' ? ', expression' : ''} FROM information_schema.statistics WHERE table_schema = DATABASE()`,
  foreignKey: `SELECT k.table_name, k.constraint_name, k.ordinal_position, k.column_name, k.referenced_table_name,
      k.referenced_column_name, REPLACE(r.delete_rule, 'NO ACTION', 'RESTRICT'), REPLACE(r.update_rule, 'NO ACTION', 'RESTRICT')
    FROM information_schema.key_column_usage k JOIN information_schema.referential_constraints r
      ON r.constraint_schema = k.constraint_schema AND r.constraint_name = k.constraint_name AND r.table_name = k.table_name
    WHERE k.table_schema = DATABASE() AND r.constraint_schema = DATABASE() AND k.referenced_table_name IS NOT NULL`,
  check: `SELECT constraint_name, check_clause ${engine === 'mariadb' ? ', table_name' : ''}
    FROM information_schema.check_constraints WHERE constraint_schema = DATABASE()`,
  trigger: `SELECT event_object_table, trigger_name, action_timing, event_manipulation, action_statement
    FROM information_schema.triggers WHERE trigger_schema = DATABASE()`,
  view: `SELECT table_name, view_definition, security_type FROM information_schema.views WHERE table_schema = DATABASE()`,
  routine: `SELECT routine_name, routine_type, dtd_identifier, is_deterministic, routine_definition
    FROM information_schema.routines WHERE routine_schema = DATABASE()`,
});

export const catalogQueries = (engine) => (engine === 'postgres' ? postgres : mysqlFamily(engine));
