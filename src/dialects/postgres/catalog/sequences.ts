import type { SequenceOptions } from '../../../ingot/ingot';
import { flag, unless } from '../../shared/catalog/catalog-text';
import { IN_USER_SCHEMA, type NamedRow, type Source } from './source';

export interface SequenceRow extends NamedRow, Required<Omit<SequenceOptions, 'cycle'>> {
  readonly cycle: boolean;
  /** The default that draws on it. */
  readonly nextval: string;
  /** The table and the column that own it. */
  readonly table?: string;
  readonly column?: string;
}

const BITS: Readonly<Record<string, bigint>> = { smallint: 15n, integer: 31n, bigint: 63n };

export function readSequences(source: Source): Promise<SequenceRow[]> {
  return source.rows(`
    SELECT c.oid, n.nspname AS schema, c.relname AS name, format_type(s.seqtypid, NULL) AS type,
      s.seqstart::text AS start, s.seqincrement::text AS increment, s.seqmin::text AS min, s.seqmax::text AS max,
      s.seqcache::text AS cache, s.seqcycle AS cycle, a.attrelid AS table, a.attname AS column,
      'nextval(''' || replace(c.oid::regclass::text, '''', '''''') || '''::regclass)' AS nextval
    FROM pg_sequence s JOIN pg_class c ON c.oid = s.seqrelid JOIN pg_namespace n ON n.oid = c.relnamespace
    LEFT JOIN pg_depend d ON d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.refobjsubid > 0
      AND d.deptype IN ('a', 'i')
    LEFT JOIN pg_attribute a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
    WHERE ${IN_USER_SCHEMA} AND NOT EXISTS (
      SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid IN (c.oid, a.attrelid) AND deptype = 'e')
    ORDER BY 2, 3`);
}

export function isInteger(type: string): boolean {
  return Object.hasOwn(BITS, type);
}

/** Without the options that have the value which the server would choose. */
export function sequenceOptions(
  given: Omit<SequenceOptions, 'cycle'> & { readonly cycle?: boolean },
  usualType = 'bigint',
): SequenceOptions {
  const limit = 2n ** (BITS[given.type ?? usualType] ?? 63n);
  const descends = given.increment?.startsWith('-') ?? false;
  const [min, max] = descends ? [String(-limit), '-1'] : ['1', String(limit - 1n)];
  return {
    type: unless(given.type, usualType),
    start: unless(given.start, descends ? (given.max ?? max) : (given.min ?? min)),
    increment: unless(given.increment, '1'),
    min: unless(given.min, min),
    max: unless(given.max, max),
    cache: unless(given.cache, '1'),
    cycle: flag(given.cycle),
  };
}
