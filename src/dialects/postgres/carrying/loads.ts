import { quoteText } from '../quote';
import { partsOf } from './parts';
import type { NamedSubject } from './subjects';

/** Gives one row, whose `load` is NULL where nothing hangs on the subject. */
export function loadQuery(subject: NamedSubject): string {
  const selects = partsOf(subject).map(
    ({ sql, from, column = 'NULL', option = 'NULL', relkind = 'NULL', early = false }, rank) =>
      `SELECT ${rank} AS rank, ${sql} AS sql, ${column}::text AS attname, ${option}::text AS option, ${relkind}::text AS relkind, ${early} AS early FROM ${from}`,
  );
  return `WITH it AS (${rowQuery(subject)})
  SELECT json_agg(json_strip_nulls(to_json(parts)) ORDER BY rank)::text AS load FROM (
    ${selects.join('\n    UNION ALL ')}) parts`;
}

/** The subject's row in the catalog. */
export function rowQuery({ kind, name, relation, title, types }: NamedSubject): string {
  const [own, table] = [`${quoteText(name.at(-1) ?? '')}::name`, regclass(relation)];
  switch (kind) {
    case 'view':
      return `SELECT *, relowner AS owner, relnamespace AS namespace FROM pg_class WHERE oid = ${table}`;
    case 'routine': {
      const place = name[1]
        ? `pronamespace = (SELECT oid FROM pg_namespace WHERE nspname = ${quoteText(name[0] ?? '')})`
        : 'pronamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())';
      const signature = (types ?? []).flatMap((type, at) =>
        type === undefined ? [] : `proargtypes[${at}] = to_regtype(${quoteText(type)})`,
      );
      const conditions = [`proname = ${own}`, place, ...(types ? [`pronargs = ${types.length}`] : []), ...signature];
      return `SELECT *, proowner AS owner, pronamespace AS namespace FROM pg_proc WHERE ${conditions.join(' AND ')}`;
    }
    case 'type':
      return `SELECT *, typowner AS owner, typnamespace AS namespace FROM pg_type WHERE oid = to_regtype(${quoteText(relation)})`;
    case 'trigger':
      return `SELECT * FROM pg_trigger WHERE tgrelid = ${table} AND tgname = ${own}`;
    case 'policy':
      return `SELECT * FROM pg_policy WHERE polrelid = ${table} AND polname = ${own}`;
    case 'index':
      return `SELECT ${regclass(title.slice('INDEX '.length))}::oid AS oid`;
    case 'constraint':
      return `SELECT * FROM pg_constraint WHERE conrelid = ${table} AND conname = ${own}`;
    case 'column':
      return `SELECT attrelid AS oid, attnum FROM pg_attribute WHERE attrelid = ${table} AND attname = ${own}`;
    case 'rows':
      return `WITH RECURSIVE family AS (SELECT ${table}::oid AS oid
        UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = family.oid) SELECT oid FROM family`;
  }
}

export function regclass(quoted: string): string {
  return `to_regclass(${quoteText(quoted)})`;
}
