import type { Column, ColumnDefault, ColumnType, Generation } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import { flag } from '../../../shared/catalog/catalog-text';
import { expressionOf, renderings, type Renderings } from '../../catalog/expressions';
import { RELATIONS, type NamedRow, type Source } from '../../catalog/source';
import { POSTGRES_TYPES } from '../../schema/types';
import { isInteger, sequenceOptions, type SequenceRow } from '../sequences';

export interface ColumnRow {
  readonly table: string;
  readonly name: string;
  /** As `format_type` gives it. */
  readonly type: string;
  readonly enum?: NamedRow;
  readonly required: boolean;
  readonly defaultOid?: string;
  readonly expression?: Renderings;
  readonly identity: '' | 'a' | 'd';
  readonly generated: '' | 's' | 'v';
  readonly collation?: string;
  readonly comment?: string;
  /** Clauses of `ALTER COLUMN` for its storage and statistics, each with the clause that undoes it. */
  readonly settings: readonly (readonly [string, string])[];
}

/** A server may keep entries of its own among a column's options, which are no part of the schema. */
const USER_OPTIONS = '^n_distinct(_inherited)?=';

const storage = (code: string): string =>
  `'SET STORAGE ' || CASE ${code} WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' ELSE 'EXTENDED' END`;

export function readColumns(source: Source): Promise<ColumnRow[]> {
  const compression = source.version >= 140000 ? 'a.attcompression' : `''`;
  return source.rows(`
    SELECT c.oid AS table, a.attname AS name, format_type(a.atttypid, a.atttypmod) AS type,
      a.attnotnull AND (c.oid, a.attnum) NOT IN (
        SELECT conrelid, conkey[1] FROM pg_constraint WHERE contype = 'n' AND NOT convalidated) AS required,
      CASE WHEN e.oid IS NOT NULL THEN json_build_object('schema', en.nspname, 'name', e.typname) END AS enum,
      d.oid AS "defaultOid",
      ${renderings((pretty) => `pg_get_expr(d.adbin, d.adrelid, ${pretty})`, 'd.oid IS NOT NULL')} AS expression,
      a.attidentity AS identity, a.attgenerated AS generated, l.collname AS collation, m.description AS comment,
      '{}'::text[]
        || CASE WHEN a.attstorage <> t.typstorage THEN ARRAY[[${storage('a.attstorage')}, ${storage('t.typstorage')}]] END
        || CASE WHEN a.attstattarget >= 0 THEN ARRAY[['SET STATISTICS ' || a.attstattarget, 'SET STATISTICS -1']] END
        || CASE WHEN ${compression} <> '' THEN ARRAY[[
          'SET COMPRESSION ' || CASE ${compression} WHEN 'l' THEN 'lz4' ELSE 'pglz' END, 'SET COMPRESSION default']] END
        || ARRAY(SELECT ARRAY['SET (' || given || ')', 'RESET (' || split_part(given, '=', 1) || ')']
          FROM unnest(a.attoptions) AS given WHERE given ~ '${USER_OPTIONS}') AS settings
    FROM ${RELATIONS} JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    JOIN pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_type e ON e.oid = CASE WHEN t.typelem <> 0 AND t.typtype = 'b' THEN t.typelem ELSE t.oid END
      AND e.typtype = 'e'
    LEFT JOIN pg_namespace en ON en.oid = e.typnamespace
    LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
    LEFT JOIN pg_collation l ON l.oid = a.attcollation AND a.attcollation <> t.typcollation
    LEFT JOIN pg_description m ON m.classoid = 'pg_class'::regclass AND m.objoid = c.oid AND m.objsubid = a.attnum
    WHERE c.relkind IN ('r', 'p') ORDER BY c.oid, a.attnum`);
}

export function toColumn(row: ColumnRow, enumName: QualifiedName | undefined, generation?: Generation): Column {
  const expression = row.expression && expressionOf(row.expression);
  const hasDefault = expression !== undefined && row.generated === '' && generation === undefined;
  return {
    name: row.name,
    type: typeOf(row.type, enumName),
    nullable: !row.required,
    default: hasDefault ? defaultOf(expression, row.type) : undefined,
    generation,
    computed: expression !== undefined && row.generated ? { expression, stored: row.generated === 's' } : undefined,
    collation: row.collation,
    comment: row.comment,
  };
}

/** How a column numbers its rows with a sequence that it owns, if it does. */
export function generationOf(row: ColumnRow, owned: SequenceRow): Generation | undefined {
  const sequence = { name: owned.name, ...sequenceOptions(owned, row.type) };
  if (row.identity !== '') return { kind: 'identity', sequence, always: flag(row.identity === 'a') };
  return isInteger(row.type) && row.expression?.[0] === owned.nextval ? { kind: 'serial', sequence } : undefined;
}

function typeOf(formatted: string, enumName: QualifiedName | undefined): ColumnType {
  if (enumName) return { name: 'enum', enum: enumName, array: flag(formatted.endsWith('[]')) };
  return POSTGRES_TYPES.resolve({ name: formatted, verbatim: true }).type;
}

const MODIFIERS = /\([\d,-]+\)/;
const CONSTANT = /^(?:(-?\d+(?:\.\d+)?|true|false)|'((?:[^']|'')*)'::((?:[\w .,()[\]]|"[^"]*")+))$/;
const NUMBERS: ReadonlySet<string> = new Set(['smallint', 'integer', 'bigint', 'numeric', 'real', 'double precision']);

/**
 * A constant is a literal only if writing its text as the column's default gives that same constant. So `'0'::bigint`
 * stays an expression, and so does the typed NULL that `DEFAULT NULL` leaves on a column with a length.
 */
export function defaultOf(sql: string, columnType: string): ColumnDefault {
  const [, bare, quoted, cast] = CONSTANT.exec(sql) ?? [];
  const type = columnType.replace(MODIFIERS, '');
  const value = bare ?? quoted?.replaceAll("''", "'");
  if (value === undefined) return { kind: 'expression', sql };
  const fits =
    NUMBERS.has(type) && /^-?\d+(?:\.\d+)?$/.test(value)
      ? cast === castOfNumber(value) && !(isInteger(type) && value.includes('.'))
      : (cast?.replace(MODIFIERS, '').replace('bpchar', 'character').replace('"bit"', 'bit') ?? 'boolean') === type;
  return fits ? { kind: 'literal', value } : { kind: 'expression', sql };
}

/** The server shows a negative or large number in quotes, with the type that its digits suggest. */
function castOfNumber(digits: string): string | undefined {
  const isNegative = digits.startsWith('-');
  if (digits.includes('.')) return isNegative ? 'numeric' : undefined;
  const fits = (bits: number): boolean => BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);
  if (fits(32)) return isNegative ? 'integer' : undefined;
  return fits(64) ? 'bigint' : 'numeric';
}
