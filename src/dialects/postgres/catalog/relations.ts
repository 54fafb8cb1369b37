import type { QualifiedName } from '../../../ingot/ingot';
import { groupBy } from '../../../support/collections';
import { readPolicies, type PolicyRow } from '../objects/access/policies';
import { type ColumnRow, readColumns } from '../objects/columns/catalog';
import { type NotNullRow, readNotNulls } from '../objects/columns/not-nulls';
import { type ConstraintRow, readConstraints } from '../objects/constraints/catalog';
import { type IndexRow, readIndexes } from '../objects/indexes';
import type { SequenceRow } from '../objects/sequences';
import { readTriggers, type TriggerRow } from '../objects/triggers';
import { type Renderings, renderings } from './expressions';
import { IN_USER_SCHEMA, type NamedRow, type Source } from './source';

interface RelationRow extends NamedRow {
  readonly kind: 'r' | 'p' | 'v' | 'm';
  readonly comment?: string;
  readonly options?: readonly string[];
  readonly unlogged: boolean;
  readonly rowSecurity: boolean;
  readonly forcesRowSecurity: boolean;
  readonly replicaIdentity?: string;
  readonly clusteredOn?: string;
  readonly parents?: readonly NamedRow[];
  readonly partitionKey?: string;
  readonly partitionBound?: string;
  readonly query?: Renderings;
}

/** A table or view with all that the catalog says of it. */
export interface Relation extends RelationRow {
  readonly subject: QualifiedName;
  readonly columns: readonly ColumnRow[];
  readonly constraints: readonly ConstraintRow[];
  readonly notNulls: readonly NotNullRow[];
  readonly indexes: readonly IndexRow[];
  readonly triggers: readonly TriggerRow[];
  readonly policies: readonly PolicyRow[];
  readonly sequences: readonly SequenceRow[];
}

export async function readRelations(source: Source, sequences: readonly SequenceRow[]): Promise<Relation[]> {
  const rows = await source.rows<RelationRow>(`
    SELECT c.oid, n.nspname AS schema, c.relname AS name, c.relkind AS kind, m.description AS comment,
      nullif(c.reloptions || ARRAY(SELECT 'toast.' || unnest(reloptions) FROM pg_class WHERE oid = c.reltoastrelid AND c.relkind = 'r'), '{}') AS options,
      c.relpersistence = 'u' AS unlogged,
      c.relrowsecurity AS "rowSecurity", c.relforcerowsecurity AS "forcesRowSecurity",
      CASE WHEN c.relkind IN ('r', 'p') THEN CASE c.relreplident WHEN 'f' THEN 'FULL' WHEN 'n' THEN 'NOTHING'
        WHEN 'i' THEN 'USING INDEX ' || ${indexWhere('i.indisreplident')} END END AS "replicaIdentity",
      ${indexWhere('i.indisclustered')} AS "clusteredOn",
      (SELECT json_agg(json_build_object('oid', p.oid, 'schema', pn.nspname, 'name', p.relname) ORDER BY h.inhseqno)
        FROM pg_inherits h JOIN pg_class p ON p.oid = h.inhparent JOIN pg_namespace pn ON pn.oid = p.relnamespace
        WHERE h.inhrelid = c.oid) AS parents,
      pg_get_partkeydef(c.oid) AS "partitionKey", pg_get_expr(c.relpartbound, c.oid) AS "partitionBound",
      ${renderings((pretty) => `pg_get_viewdef(c.oid, ${pretty})`, `c.relkind IN ('v', 'm')`)} AS query
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    LEFT JOIN pg_description m ON m.classoid = 'pg_class'::regclass AND m.objoid = c.oid AND m.objsubid = 0
    WHERE c.relkind IN ('r', 'p', 'v', 'm') AND ${IN_USER_SCHEMA} AND NOT EXISTS (
      SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
    ORDER BY 2, 3`);
  const columns = byTable(await readColumns(source));
  const constraints = byTable(await readConstraints(source));
  const notNulls = byTable(await readNotNulls(source));
  const indexes = byTable(await readIndexes(source));
  const triggers = byTable(await readTriggers(source));
  const policies = byTable(await readPolicies(source));
  const owned = byTable(sequences);
  return rows.map((row) => ({
    ...row,
    subject: source.qualify(row),
    columns: columns(row),
    constraints: constraints(row),
    notNulls: notNulls(row),
    indexes: indexes(row),
    triggers: triggers(row),
    policies: policies(row),
    sequences: owned(row),
  }));
}

function indexWhere(condition: string): string {
  return `(SELECT quote_ident(x.relname) FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid
    WHERE i.indrelid = c.oid AND ${condition})`;
}

function byTable<Row extends { readonly table?: string }>(rows: readonly Row[]): (table: NamedRow) => Row[] {
  const groups = groupBy(rows, (row) => row.table);
  return ({ oid }) => groups.get(oid) ?? [];
}
