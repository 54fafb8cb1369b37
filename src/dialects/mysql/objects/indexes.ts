import type { Index, IndexPart, Table } from '../../../ingot/table';
import { groupBy } from '../../../support/collections';
import { flag, unless } from '../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { enclosed, words } from '../../shared/ddl/planned-step';
import { expressionOf } from '../catalog/expressions';
import { alteration, definitionLine, type Leftovers, type Row, type Source } from '../catalog/source';
import { addKey, alterTable, lockNone } from '../ddl/alter-table';
import { quoteName, quoteText } from '../quote';

/** One part of an index. */
export type IndexRow = Row<
  'table_name' | 'index_name' | 'non_unique' | 'index_type' | 'index_comment' | 'unused',
  'column_name' | 'expression' | 'sub_part' | 'collation'
>;

interface Owner {
  readonly name: string;
  readonly engine?: string;
  /** Its AUTO_INCREMENT column. */
  readonly numbered?: string;
}

export const INDEXES: ObjectDdl<'index'> = {
  create(change, context) {
    const { definition } = change.object;
    return [addKey(change, indexDefinition(definition), definition.method !== undefined, context)];
  },
  drop: ({ object: { table, definition } }, context) => [
    // In a table without a primary key, a unique index may be what holds the rows.
    alterTable(table, [`DROP INDEX ${quoteName(definition.name)}`, !definition.unique && lockNone(table, context)]),
  ],
  rename: ({ object, to }) => [
    alterTable(object.table, [`RENAME INDEX ${quoteName(object.definition.name)} TO ${quoteName(to.name)}`]),
  ],
};

export function indexDefinition({ name, unique, method, parts, comment }: Index): string {
  return words(
    unique && 'UNIQUE',
    (method === 'fulltext' || method === 'spatial') && method.toUpperCase(),
    `INDEX ${quoteName(name)} (${parts.map(partSql).join(', ')})`,
    (method === 'hash' || method === 'btree') && `USING ${method.toUpperCase()}`,
    comment !== undefined && `COMMENT ${quoteText(comment)}`,
  );
}

function partSql({ column, expression = '', length, descending }: IndexPart): string {
  return words(
    column === undefined ? enclosed(expression) : `${quoteName(column)}${length ? `(${length})` : ''}`,
    descending && 'DESC',
  );
}

export function readIndexes(source: Source): Promise<IndexRow[]> {
  const own = source.mariadb ? `ignored = 'YES' AS unused` : `is_visible = 'NO' AS unused, expression`;
  return source.rows(`
    SELECT table_name, index_name, non_unique, index_type, index_comment, column_name, sub_part, \`collation\`, ${own}
    FROM information_schema.statistics WHERE table_schema = DATABASE() ORDER BY index_name, seq_in_index`);
}

export async function toIndexes(
  table: Owner,
  rows: readonly IndexRow[],
  source: Source,
  { sqlObjects }: Leftovers,
): Promise<Pick<Table, 'primaryKey' | 'indexes'>> {
  let primaryKey: Table['primaryKey'];
  const indexes: Index[] = [];
  for (const [name, partRows] of groupBy(rows, (row) => row.index_name)) {
    const index = toIndex(name, partRows, table.engine, source);
    const quoted = quoteName(name);
    const line = await unmodelledLine(table.name, index, source);
    if (name === 'PRIMARY') {
      primaryKey = toPrimaryKey(table, index, line, sqlObjects);
    } else if (line !== undefined) {
      sqlObjects.push(alteration('index', table.name, `ADD ${line}`, `DROP INDEX ${quoted}`, name));
    } else {
      indexes.push(index);
      if (partRows[0]?.unused !== '1') continue;
      const [off, on] = source.mariadb ? ['IGNORED', 'NOT IGNORED'] : ['INVISIBLE', 'VISIBLE'];
      const start = `ALTER INDEX ${quoted}`;
      sqlObjects.push(alteration('visibility of', table.name, `${start} ${off}`, `${start} ${on}`, name));
    }
  }
  return { primaryKey, indexes };
}

/** A key that says more than its columns replaces the plain one, if the table can have or needs that. */
function toPrimaryKey(
  table: Owner,
  { name, parts }: Index,
  line: string | undefined,
  sqlObjects: Leftovers['sqlObjects'],
): Table['primaryKey'] {
  const columns = parts.flatMap(({ column }) => column ?? []);
  if (line === undefined) return { name, columns };
  const drop = 'DROP PRIMARY KEY';
  if (parts.some(({ length }) => length !== undefined) && !columns.some((column) => column === table.numbered)) {
    sqlObjects.push(alteration('index', table.name, `ADD ${line}`, drop, name));
    return undefined;
  }
  const plain = `PRIMARY KEY (${columns.map(quoteName).join(', ')})`;
  sqlObjects.push(alteration('index', table.name, `${drop}, ADD ${line}`, `${drop}, ADD ${plain}`, name));
  return { name, columns };
}

function toIndex(name: string, rows: readonly IndexRow[], engine: string | undefined, source: Source): Index {
  const [first] = rows;
  const method = first?.index_type.toLowerCase();
  const toPart = (row: IndexRow): IndexPart => ({
    column: row.column_name,
    expression: row.expression && expressionOf(row.expression, source),
    descending: flag(row.collation === 'D'),
    length: row.sub_part === undefined || method === 'spatial' ? undefined : Number(row.sub_part),
  });
  return {
    name,
    parts: rows.map(toPart),
    unique: flag(first?.non_unique === '0'),
    // In memory an index is a hash unless it says otherwise.
    method: engine === 'MEMORY' ? method : unless(method, 'btree'),
    comment: unless(first?.index_comment, ''),
  };
}

/** The definition of a primary key that says more than its columns, or of a full-text index with a parser. */
async function unmodelledLine(table: string, index: Index, source: Source): Promise<string | undefined> {
  if (index.name === 'PRIMARY') {
    const isPlain =
      index.method !== 'btree' && index.parts.every(({ length, descending }) => length === undefined && !descending);
    return isPlain ? undefined : definitionLine(source, table, 'PRIMARY KEY');
  }
  if (index.method !== 'fulltext') return undefined;
  const line = await definitionLine(source, table, `FULLTEXT KEY ${quoteName(index.name)}`);
  return line?.includes('WITH PARSER') ? line.replace(/\/\*!\d+ (.*?) ?\*\//, '$1') : undefined;
}
