import type { Column, ColumnDefault, ColumnType } from '../../../ingot/column';
import type { Ingot, Routine } from '../../../ingot/ingot';
import type { Index, ReferentialAction, Table, Trigger } from '../../../ingot/table';
import { unwrap } from '../../../sql/expressions';
import { tokenize } from '../../../sql/tokens';
import { UsageError } from '../../../support/errors';
import { unless } from '../../shared/catalog/catalog-text';
import { settlePartitions, type PartitionTerms } from '../../shared/catalog/settle-partitions';
import { STRING, unquote } from '../catalog/expressions';
import { charsetOf, type Encoding, type Source } from '../catalog/source';
import { sequenceOptions } from '../objects/sequences';

export interface Server {
  readonly source: Source;
  /** By character set. */
  readonly usualCollations: ReadonlyMap<string, string>;
}

const HAS_CHARSET = /char$|text$|^enum$|^set$/;
const CONSTANT = new RegExp(
  `^(?:(${STRING})|(-?\\d+(?:\\.\\d+)?)|-\\(([\\d.]+)\\)|0x([\\da-f]*)|x'([\\da-f]*)'|b'([01]+)'|(true)|false)$`,
  'i',
);
const NEXT_VALUE = /^next\s+value\s+for\s+(\S+)$/i;
const USUAL_ATTRIBUTES = /\b(?:not deterministic|contains sql|language sql|sql security definer)\b/g;

const REFUSING_ACTIONS: ReadonlySet<string | undefined> = new Set(['RESTRICT', 'NO ACTION']);

/** The prefixes to which MariaDB cuts an index on a longer column by itself. */
const LONGEST_PREFIXES: ReadonlySet<number | undefined> = new Set([768, 1024, 3072]);

const TERMS: PartitionTerms = {
  quoting: 'mysql',
  tuple: (items) => `CONCAT_WS(',', ${items.join(', ')})`,
  coerced: (value) => `QUOTE(${value})`,
};

export function settle(ingot: Ingot, server: Server): Ingot {
  return {
    ...ingot,
    tables: ingot.tables.map((table) => settleTable(table, server)),
    routines: ingot.routines.map((routine) => settleRoutine(routine, server)),
    sequences: ingot.sequences.map((sequence) => ({ name: sequence.name, ...sequenceOptions(sequence) })),
    // An event that names no start is given the time of its creation.
    sqlObjects: ingot.sqlObjects.map((object) => ({
      ...object,
      up: object.up.map((sql) => (sql.startsWith('CREATE EVENT') ? sql.replace(/ STARTS '[^']*'/, '') : sql)),
    })),
  };
}

/** The catalog shows a character of four bytes as one question mark, or as four. */
export function inCatalogCharset(text: string): string {
  return text.replace(/[?\u{10000}-\u{10ffff}]+/gu, '?');
}

function settleTable(table: Table, server: Server): Table {
  const encoding = encodingOf(table, server.source.encoding, server);
  return {
    ...table,
    ...encoding,
    ...settlePartitions(table, TERMS),
    comment: settleComment(table.comment),
    engine: unless(table.engine?.toLowerCase(), 'innodb'),
    rowFormat: unless(table.rowFormat?.toUpperCase(), 'DEFAULT'),
    columns: table.columns.map((column) => settleColumn(column, encoding, server)),
    indexes: table.indexes.map((index) => settleIndex(index, table)),
    triggers: table.triggers.map(settleTrigger),
    foreignKeys: table.foreignKeys.map((key) => ({
      ...key,
      onDelete: settleAction(key.onDelete),
      onUpdate: settleAction(key.onUpdate),
    })),
  };
}

/** The server knows no condition, so it is a part of the body. */
function settleTrigger({ when, action, ...trigger }: Trigger): Trigger {
  const isWrapped = when !== undefined && action.kind === 'body';
  return { ...trigger, action: isWrapped ? { ...action, body: `IF ${when} THEN\n${action.body};\nEND IF` } : action };
}

function settleAction(action: ReferentialAction | undefined): ReferentialAction | undefined {
  return REFUSING_ACTIONS.has(action) ? undefined : action;
}

/** Spelt out, except where it is inherited, so that a table's change is not reported for each column too. */
function encodingOf({ charset, collation }: Encoding, inherited: Encoding, server: Server): Encoding {
  const own = collation ?? (charset && server.usualCollations.get(modernName(charset))) ?? inherited.collation;
  return own ? { charset: charsetOf(modernName(own)), collation: modernName(own) } : inherited;
}

/** Of a character set or a collation. Older servers call `utf8mb3` by its first name. */
export function modernName(name: string): string {
  return name.toLowerCase().replace(/^utf8(?![^_])/, 'utf8mb3');
}

function settleColumn(column: Column, inherited: Encoding, server: Server): Column {
  const { generation } = column;
  const type = column.charset === 'binary' ? { ...column.type, name: binaryTwinOf(column.type.name) } : column.type;
  const { collation } = HAS_CHARSET.test(type.name) ? encodingOf(column, inherited, server) : inherited;
  return {
    ...column,
    type: type.values ? { ...type, values: type.values.map((value) => inCatalogCharset(value.trimEnd())) } : type,
    default: column.default && settleDefault(column.default, type, server),
    // The counter moves with the rows.
    generation: generation && { kind: 'autoIncrement' },
    onUpdate: column.onUpdate && 'CURRENT_TIMESTAMP',
    charset: undefined,
    collation: unless(collation, inherited.collation),
    comment: settleComment(column.comment),
  };
}

/** What the server makes of text in the character set `binary`. */
function binaryTwinOf(type: string): string {
  return type.replace(/char$/, 'binary').replace(/text$/, 'blob');
}

/** MariaDB stores an expression that is a constant as a literal. */
function settleDefault(given: ColumnDefault, type: ColumnType, { source }: Server): ColumnDefault | undefined {
  const literal = (value: string): ColumnDefault => ({
    kind: 'literal',
    value: inCatalogCharset(type.name.endsWith('binary') ? value.replaceAll('\ufffd', '?').replace(/\0+$/, '') : value),
  });
  if (given.kind === 'literal') return literal(given.value);
  // The server will not even explain a draw from a sequence in a read-only transaction.
  const sql = unwrap(given.sql, 'mysql').replace(NEXT_VALUE, 'nextval($1)');
  const match = CONSTANT.exec(sql);
  if (!match) return source.types.expressionOf(sql, type);
  const [, string, number, negated, hex = match[5], , bits, truth] = match;
  if (string !== undefined) return literal(unquote(string));
  if (bits !== undefined) return literal(BigInt(`0b${bits}`).toString());
  if (hex === undefined) return literal(number ?? (negated ? `-${negated}` : truth ? '1' : '0'));
  return literal(/int$|^bit$/.test(type.name) ? BigInt(`0x0${hex}`).toString() : Buffer.from(hex, 'hex').toString());
}

function settleIndex(index: Index, table: Table): Index {
  const parts = index.parts.map((part) => {
    if (part.length === undefined) return part;
    const whole = table.columns.find(({ name }) => name === part.column)?.type.length;
    return part.length === whole || LONGEST_PREFIXES.has(part.length) ? { ...part, length: undefined } : part;
  });
  // The storage engine picks between these two, whichever is asked for.
  const method = index.method === 'hash' || index.method === 'btree' ? undefined : index.method;
  return { ...index, parts, method, comment: settleComment(index.comment) };
}

function settleRoutine(routine: Routine, server: Server): Routine {
  const words = tokenize(routine.attributes ?? '', 'mysql').map(({ value }) => inCatalogCharset(value));
  const attributes = words.join(' ').replace(USUAL_ATTRIBUTES, '').split(' ').filter(Boolean).sort().join(' ');
  return { ...routine, attributes, returns: routine.returns && settleResult(routine.returns, server) };
}

function settleResult(returns: string, { source }: Server): string {
  const name = returns.replace(/\s+(?:charset|character set|collate)\s[^]*/i, '');
  try {
    const { type } = source.types.resolve({ name, verbatim: true });
    return JSON.stringify(type.name === 'json' && source.mariadb ? { name: 'longtext' } : type);
  } catch (error) {
    if (error instanceof UsageError) return name.toLowerCase();
    throw error;
  }
}

function settleComment(comment: string | undefined): string | undefined {
  return comment ? inCatalogCharset(comment) : undefined;
}
