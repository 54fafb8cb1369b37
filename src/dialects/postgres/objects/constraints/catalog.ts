import type { Deferrable, ReferentialAction, Table } from '../../../../ingot/table';
import { flag } from '../../../shared/catalog/catalog-text';
import { expressionOf, type Renderings, renderings } from '../../catalog/expressions';
import { type NamedRow, RELATIONS, type Source } from '../../catalog/source';

export interface ConstraintRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  readonly type: 'p' | 'u' | 'c' | 'f' | 'x';
  readonly definition: string;
  /** The index that it creates. */
  readonly index?: string;
  /** Whether the model holds all that the definition says. */
  readonly plain: boolean;
  readonly columns: readonly string[];
  readonly expression?: Renderings;
  readonly references?: NamedRow;
  readonly referencedColumns: readonly string[];
  readonly onDelete: string;
  readonly onUpdate: string;
  readonly deferrable?: Deferrable;
}

const ACTIONS: Readonly<Record<string, ReferentialAction>> = {
  c: 'CASCADE',
  r: 'RESTRICT',
  n: 'SET NULL',
  d: 'SET DEFAULT',
};

const columnNames = (table: string, numbers: string): string => `ARRAY(
  SELECT (SELECT attname FROM pg_attribute WHERE attrelid = ${table} AND attnum = number)
  FROM unnest(${numbers}) WITH ORDINALITY AS listed(number, place) ORDER BY place)`;

export function readConstraints(source: Source): Promise<ConstraintRow[]> {
  const setsSomeColumns = source.version >= 150000 ? 'k.confdelsetcols IS NOT NULL' : 'false';
  const hasPeriod = source.version >= 180000 ? 'k.conperiod' : 'false';
  // A partition's copy of a constraint comes with the partition.
  return source.rows(`
    SELECT k.oid, c.oid AS table, k.conname AS name, k.contype AS type, pg_get_constraintdef(k.oid) AS definition,
      CASE WHEN k.contype <> 'f' THEN i.indexrelid END AS index,
      k.convalidated AND NOT ${hasPeriod} AND CASE k.contype
        WHEN 'c' THEN NOT k.connoinherit
        WHEN 'f' THEN k.confmatchtype = 's' AND NOT ${setsSomeColumns}
        WHEN 'u' THEN i.indnatts = i.indnkeyatts
        WHEN 'p' THEN i.indnatts = i.indnkeyatts AND NOT k.condeferrable
        ELSE false END AS plain,
      ${columnNames('k.conrelid', 'k.conkey')} AS columns,
      ${columnNames('k.confrelid', 'k.confkey')} AS "referencedColumns",
      ${renderings((pretty) => `pg_get_expr(k.conbin, k.conrelid, ${pretty})`, `k.contype = 'c'`)} AS expression,
      CASE WHEN k.contype = 'f' THEN json_build_object('schema', rn.nspname, 'name', r.relname) END AS references,
      k.confdeltype AS "onDelete", k.confupdtype AS "onUpdate",
      CASE WHEN k.condeferred THEN 'deferred' WHEN k.condeferrable THEN 'immediate' END AS deferrable
    FROM ${RELATIONS} JOIN pg_constraint k ON k.conrelid = c.oid LEFT JOIN pg_index i ON i.indexrelid = k.conindid
    LEFT JOIN pg_class r ON r.oid = k.confrelid LEFT JOIN pg_namespace rn ON rn.oid = r.relnamespace
    WHERE k.contype IN ('p', 'u', 'c', 'x', 'f') AND k.conparentid = 0 AND NOT (c.relispartition AND k.coninhcount > 0)
    ORDER BY k.conname`);
}

export function toConstraints(
  rows: readonly ConstraintRow[],
  source: Source,
): Pick<Table, 'primaryKey' | 'uniques' | 'checks' | 'foreignKeys'> {
  const primary = rows.find(({ type }) => type === 'p');
  return {
    primaryKey: primary && { name: primary.name, columns: primary.columns },
    uniques: rows
      .filter(({ type }) => type === 'u')
      .map(({ name, columns, deferrable, definition }) => ({
        name,
        columns,
        nullsNotDistinct: flag(definition.startsWith('UNIQUE NULLS NOT DISTINCT')),
        deferrable,
      })),
    checks: rows.flatMap(({ name, expression }) => (expression ? { name, expression: expressionOf(expression) } : [])),
    foreignKeys: rows.flatMap(({ name, columns, references, referencedColumns, onDelete, onUpdate, deferrable }) =>
      references === undefined
        ? []
        : {
            name,
            columns,
            references: source.qualify(references),
            referencedColumns,
            onDelete: ACTIONS[onDelete],
            onUpdate: ACTIONS[onUpdate],
            deferrable,
          },
    ),
  };
}
