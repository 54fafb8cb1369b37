import type { Partitioning } from '../../../../ingot/partitions';
import type { Table } from '../../../../ingot/table';
import { unless } from '../../../shared/catalog/catalog-text';
import { hasDoubtfulMark, wholeColumn } from '../../catalog/lost-characters';
import type { Survey } from '../../catalog/reader';
import type { TableRow } from '../../catalog/relations';
import { alteration, byTable, ownEncoding, type Leftovers, type Source } from '../../catalog/source';
import { quoteName } from '../../quote';
import { readColumns, toColumn, type ColumnRow } from '../columns/catalog';
import { withLostDefault } from '../columns/lost-defaults';
import { inSessionZone } from '../columns/zoned-defaults';
import { isJsonCheck, readChecks, readForeignKeys, toChecks, toForeignKeys } from '../constraints/catalog';
import { readIndexes, toIndexes } from '../indexes';
import { readPartitionedNames, readPartitioning } from '../partitions/catalog';
import { readTriggers, toTriggers } from '../triggers';

/** Table options that a value switches off again. */
const OPTION_RESETS: readonly (readonly [RegExp, string])[] = [
  [/^(?:max_rows|min_rows|avg_row_length|key_block_size|checksum|delay_key_write)=/i, '0'],
  [/^(?:pack_keys|stats_\w+)=/i, 'DEFAULT'],
];

export async function readTables({ relations, source, leftovers }: Survey): Promise<Table[]> {
  const columnsOf = byTable(await readColumns(source));
  const indexesOf = byTable(await readIndexes(source));
  const checksOf = byTable(await readChecks(source));
  const foreignKeysOf = byTable(await readForeignKeys(source));
  const triggersOf = byTable(await readTriggers(source));
  const partitioned = await readPartitionedNames(source);
  const tables: Table[] = [];
  for (const row of relations.filter(({ table_type: type }) => type === 'BASE TABLE' || type === 'SYSTEM VERSIONED')) {
    const { table_name: name, table_collation: collation, engine } = row;
    const own = columnsOf(name).filter((column) => !isGeneratedKey(column));
    const columns = await Promise.all(
      own.map(async (column) =>
        withLostDefault(await wholeColumn(await inSessionZone(column, source), source), source),
      ),
    );
    const indexes = indexesOf(name).filter(
      (part) => own.length === columnsOf(name).length || part.index_name !== 'PRIMARY',
    );
    const numbered = columns.find(({ extra }) => extra.includes('auto_increment'))?.column_name;
    const checks = checksOf(name);
    const isJson = (column: ColumnRow): boolean => checks.some((check) => isJsonCheck(check, column));
    const ownChecks = checks.filter((check) => !columns.some((column) => isJsonCheck(check, column)));
    tables.push({
      name,
      comment: unless(row.table_comment, ''),
      engine: unless(engine, 'InnoDB'),
      ...ownEncoding(collation, source.encoding),
      rowFormat: /row_format=(\w+)/i.exec(row.create_options ?? '')?.[1],
      ...(partitioned.has(name) && (await partitioningOf(name, source, leftovers))),
      columns: columns.map((column) => toColumn(column, { collation }, isJson(column), source)),
      ...(await toIndexes({ name, engine, numbered }, indexes, source, leftovers)),
      uniques: [],
      policies: [],
      checks: await toChecks(ownChecks, source, leftovers),
      foreignKeys: await toForeignKeys(foreignKeysOf(name), source, leftovers),
      triggers: await toTriggers(triggersOf(name), source),
    });
    keepOptions(row, leftovers);
    for (const column of columns) keepAttributes(column, source, leftovers);
  }
  return tables;
}

/** With `sql_generate_invisible_primary_key`, MySQL adds this to a table that has no key. */
function isGeneratedKey({ column_name: name, extra }: ColumnRow): boolean {
  return name === 'my_row_id' && extra === 'auto_increment INVISIBLE';
}

async function partitioningOf(name: string, source: Source, leftovers: Leftovers): Promise<Partitioning | undefined> {
  const definition = (await source.definition('TABLE', name)) ?? '';
  const [, clause] = /\n(?:\/\*!\d+)? PARTITION BY ([^]*?)(?: \*\/)?$/.exec(definition) ?? [];
  const partitioning = clause === undefined ? undefined : readPartitioning(clause);
  if (clause === undefined)
    leftovers.unmodelled.push({ description: `the partitioning of table ${name}`, subject: { name } });
  else if (!partitioning)
    leftovers.sqlObjects.push(alteration('partitioning', name, `PARTITION BY ${clause}`, 'REMOVE PARTITIONING'));
  return partitioning;
}

function keepOptions(row: TableRow, { sqlObjects, unmodelled }: Leftovers): void {
  const { table_name: name } = row;
  const [set, reset]: [string[], string[]] = [[], []];
  for (const option of row.create_options?.split(' ') ?? []) {
    const [, off] = OPTION_RESETS.find(([pattern]) => pattern.test(option)) ?? [];
    if (off !== undefined) {
      set.push(option.toUpperCase());
      reset.push(option.toUpperCase().replace(/=.*/, `=${off}`));
    } else if (!/^(?:$|partitioned|row_format=|transactional=1)/i.test(option)) {
      unmodelled.push({ description: `the option ${option} of table ${name}`, subject: { name } });
    }
  }
  if (set.length > 0) sqlObjects.push(alteration('settings', name, set.join(' '), reset.join(' ')));
  if (row.table_type === 'SYSTEM VERSIONED') {
    sqlObjects.push(alteration('versioning', name, 'ADD SYSTEM VERSIONING', 'DROP SYSTEM VERSIONING'));
  }
}

function keepAttributes(row: ColumnRow, source: Source, { sqlObjects, unmodelled }: Leftovers): void {
  const { table_name: table, column_name: column } = row;
  const list = (aspect: string): void => {
    unmodelled.push({ description: `${aspect} of column ${table}.${column}`, subject: { name: table } });
  };
  if (row.extra.includes('INVISIBLE')) {
    const start = `ALTER COLUMN ${quoteName(column)} SET`;
    if (source.mariadb) list('the invisibility');
    else sqlObjects.push(alteration('visibility of', table, `${start} INVISIBLE`, `${start} VISIBLE`, column));
  }
  if (row.srs_id !== undefined) list('the SRID');
  if (hasDoubtfulMark(row, source)) list('any character that the server shows as "?" in the definition');
}
