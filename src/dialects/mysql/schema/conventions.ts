import type { Column } from '../../../ingot/column';
import { kindOf } from '../../../ingot/kinds';
import type { SchemaObject } from '../../../ingot/objects';
import type { Table, TableHead } from '../../../ingot/table';
import { bare, tokenize } from '../../../sql/tokens';
import { compact } from '../../../support/compact';
import { withoutDefaults, type Conventions, type Reasons } from '../../shared/schema/conventions';
import { refusalsOf } from './refusals';

const ENGINES = ['InnoDB', 'MyISAM', 'MEMORY', 'Aria', 'ARCHIVE', 'CSV', 'BLACKHOLE', 'MRG_MyISAM'];

type Encoding = Pick<TableHead, 'charset' | 'collation'>;

/** A collation implies its character set, and `utf8` is another name for utf8mb3. */
function encodingOf({ charset, collation }: Encoding): Encoding {
  const spelt = (name?: string): string | undefined => name?.toLowerCase().replace(/^utf8(?=_|$)/, 'utf8mb3');
  const implied = collation?.startsWith('uca1400') ? undefined : collation?.split('_')[0];
  return { charset: spelt(charset ?? implied), collation: spelt(collation) };
}

function canonicalColumn(column: Column, table: Encoding): Column {
  if (column.charset === undefined && column.collation === undefined) return column;
  const own = encodingOf(column);
  const inherits = own.charset === table.charset && own.collation === table.collation;
  return compact({ ...column, ...(inherits ? { charset: undefined, collation: undefined } : own) });
}

function canonicalTable(table: Table): Table {
  const encoding = encodingOf(table);
  const engine = ENGINES.find((each) => each.toLowerCase() === table.engine?.toLowerCase()) ?? table.engine;
  const rowFormat = table.rowFormat?.toUpperCase();
  return compact({
    ...table,
    ...encoding,
    engine: engine === 'InnoDB' ? undefined : engine,
    rowFormat: rowFormat === 'DEFAULT' ? undefined : rowFormat,
    columns: table.columns.map((column) => canonicalColumn(column, encoding)),
  });
}

function expressionsOf(object: SchemaObject): readonly (string | undefined)[] {
  if (object.kind === 'sql') return [];
  const value = object.kind === 'column' ? object.definition.default : undefined;
  return [...kindOf(object).sqlIn(object.definition), value?.kind === 'expression' ? value.sql : undefined];
}

function hasPipes(sql: string | undefined): boolean {
  if (!sql?.includes('||')) return false;
  return tokenize(sql, 'mysql').some((token) => bare(token) === '||');
}

function conventionsOf(label: 'MySQL' | 'MariaDB'): Conventions {
  const limit = 2n ** 63n - 1n;
  return {
    label,
    primaryKeyName: 'PRIMARY',
    ownsSequences: false,
    triggersCallFunctions: false,
    storesComputed: false,
    restrictsByDefault: true,
    newUuid: 'uuid()',
    languageOf: () => undefined,
    canonicalTable,
    canonicalSequence: (options) => withoutDefaults(options, { lowest: -limit, highest: limit - 1n, cache: '1000' }),
    refusals: (object, table) => refusalsOf(object, table, label),
    doubts: (object): Reasons => [
      expressionsOf(object).some(hasPipes) && `on ${label}, || means OR. To join strings, use CONCAT().`,
    ],
  };
}

export const MYSQL_CONVENTIONS = conventionsOf('MySQL');

export const MARIADB_CONVENTIONS = conventionsOf('MariaDB');
