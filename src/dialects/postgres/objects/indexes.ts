import type { QualifiedName } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import type { ObjectOf } from '../../../ingot/objects';
import type { Index, IndexPart } from '../../../ingot/table';
import { hazards } from '../../../plan/hazard-texts';
import { flag, unless } from '../../shared/catalog/catalog-text';
import type { ChangeTo, ObjectDdl } from '../../shared/ddl/object-ddl';
import { clauses, enclosed, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { RenderContext } from '../../shared/ddl/render-context';
import { expressionOf, renderings, type Renderings } from '../catalog/expressions';
import { RELATIONS, type Source } from '../catalog/source';
import { commentOn } from '../ddl/alter-table';
import { quoteName, quoteNames, quoteQualified } from '../quote';

export interface IndexRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  readonly definition: string;
  readonly valid: boolean;
  /** It belongs to a constraint, which creates it. */
  readonly implied: boolean;
  /** On a partition: the table's index that it is a part of. */
  readonly partOf?: string;
  readonly unique: boolean;
  readonly nullsNotDistinct: boolean;
  readonly method: string;
  readonly where?: Renderings;
  readonly storage?: readonly string[];
  readonly comment?: string;
  readonly parts: readonly PartRow[];
}

interface PartRow {
  readonly column?: string;
  readonly expression?: Renderings;
  /** Absent for a column that is only included. */
  readonly options?: number;
  readonly opclass?: string;
  readonly classHasOptions: boolean;
  readonly collation?: string;
}

const DESCENDING = 1;
const NULLS_FIRST = 2;

export const INDEXES: ObjectDdl<'index'> = {
  create: createIndex,
  drop: ({ object }, context) => [
    statement(
      words(
        'DROP INDEX',
        context.isOnline(object.table) && !context.isPartitioned(object.table) && 'CONCURRENTLY',
        indexName(object),
      ),
    ),
  ],
  rename: ({ object, to }) => [statement(`ALTER INDEX ${indexName(object)} RENAME TO ${quoteName(to.name)}`)],
};

function createIndex(change: ChangeTo<'index', 'create'>, context: RenderContext): PlannedStep[] {
  const { table, definition } = change.object;
  const online = context.isOnline(table);
  const blocks = !online && hazards.scans(displayName(table), `builds index ${definition.name}`, true);
  const comment =
    definition.comment === undefined ? [] : [commentOn(`INDEX ${indexName(change.object)}`, definition.comment)];
  return [statement(indexStatement(table, definition, online), context.violation(change), blocks), ...comment];
}

function indexName({ table, definition }: ObjectOf<'index'>): string {
  return quoteQualified({ schema: table.schema, name: definition.name });
}

export function indexStatement(table: QualifiedName, index: Index, concurrently: boolean): string {
  const { name, unique, method, parts, include, nullsNotDistinct, storage, where } = index;
  return clauses(
    words('CREATE', unique && 'UNIQUE', 'INDEX', concurrently && 'CONCURRENTLY', quoteName(name)),
    words(`ON ${quoteQualified(table)}`, method && `USING ${method}`, `(${parts.map(partSql).join(', ')})`),
    include && `INCLUDE (${quoteNames(include)})`,
    nullsNotDistinct && 'NULLS NOT DISTINCT',
    storage && `WITH (${storage})`,
    where && `WHERE ${where}`,
  );
}

function partSql({ column, expression = '', collation, opclass, descending, nulls }: IndexPart): string {
  return words(
    column === undefined ? enclosed(expression) : quoteName(column),
    collation && `COLLATE ${quoteName(collation)}`,
    opclass,
    descending && 'DESC',
    nulls && `NULLS ${nulls}`,
  );
}

export function readIndexes(source: Source): Promise<IndexRow[]> {
  // An operator class can be the default of one type and still be named for another: varchar takes text's.
  const isDefaultClass = `o.opcdefault AND (o.opcintype = coalesce(a.atttypid, o.opcintype)
    OR strpos(pg_get_indexdef(x.oid), ' ' || quote_ident(o.opcname)) = 0)`;
  // An expression takes the collation of its columns unasked.
  const namesCollation = `strpos(pg_get_indexdef(x.oid), ' COLLATE ' || i.indcollation[p.attnum - 1]::regcollation) > 0`;
  return source.rows(`
    SELECT x.oid, c.oid AS table, x.relname AS name, pg_get_indexdef(x.oid) AS definition,
      i.indisvalid AS valid,
      (SELECT relname FROM pg_class WHERE x.relispartition AND oid = pg_partition_root(x.oid)) AS "partOf",
      i.indisunique AS unique, am.amname AS method, x.reloptions AS storage,
      ${source.version >= 150000 ? 'i.indnullsnotdistinct' : 'false'} AS "nullsNotDistinct",
      x.oid IN (SELECT conindid FROM pg_constraint WHERE contype IN ('p', 'u', 'x')) AS implied, m.description AS comment,
      ${renderings((pretty) => `pg_get_expr(i.indpred, c.oid, ${pretty})`, 'i.indpred IS NOT NULL')} AS where,
      (SELECT json_agg(json_build_object(
          'column', a.attname,
          'expression', ${renderings((pretty) => `pg_get_indexdef(x.oid, p.attnum, ${pretty})`, 'a.attname IS NULL')},
          'options', i.indoption[p.attnum - 1],
          'opclass', (SELECT CASE WHEN pg_opclass_is_visible(o.oid) THEN '' ELSE o.opcnamespace::regnamespace || '.' END
              || quote_ident(o.opcname)
            FROM pg_opclass o WHERE o.oid = i.indclass[p.attnum - 1] AND NOT (${isDefaultClass})),
          'classHasOptions', EXISTS (SELECT FROM unnest(p.attoptions) AS given
            WHERE strpos(pg_get_indexdef(x.oid), split_part(given, '=', 1) || '=') > 0),
          'collation', (SELECT collname FROM pg_collation WHERE oid = i.indcollation[p.attnum - 1]
            AND oid <> coalesce(a.attcollation, 100) AND ${namesCollation})) ORDER BY p.attnum)
        FROM pg_attribute p LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[p.attnum - 1]
        WHERE p.attrelid = x.oid) AS parts
    FROM ${RELATIONS} JOIN pg_index i ON i.indrelid = c.oid JOIN pg_class x ON x.oid = i.indexrelid
    JOIN pg_am am ON am.oid = x.relam
    LEFT JOIN pg_description m ON m.classoid = 'pg_class'::regclass AND m.objoid = x.oid AND m.objsubid = 0
    ORDER BY x.relname`);
}

export function isPlainIndex(row: IndexRow): boolean {
  return row.parts.every((part) => !part.classHasOptions);
}

export function toIndex(row: IndexRow): Index {
  const include = row.parts.flatMap(({ column, options }) => (options === undefined && column ? column : []));
  return {
    name: row.name,
    parts: row.parts.filter(({ options }) => options !== undefined).map(toPart),
    unique: flag(row.unique),
    nullsNotDistinct: flag(row.nullsNotDistinct),
    method: unless(row.method, 'btree'),
    where: row.where && expressionOf(row.where),
    include: include.length > 0 ? include : undefined,
    storage: row.storage?.join(', '),
    comment: row.comment,
  };
}

function toPart({ column, expression, options = 0, opclass, collation }: PartRow): IndexPart {
  const [descending, nullsFirst] = [(options & DESCENDING) !== 0, (options & NULLS_FIRST) !== 0];
  return {
    column,
    expression: expression && expressionOf(expression),
    descending: flag(descending),
    nulls: descending === nullsFirst ? undefined : nullsFirst ? 'FIRST' : 'LAST',
    opclass,
    collation,
  };
}
