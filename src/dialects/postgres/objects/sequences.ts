import type { QualifiedName, Sequence, SequenceOptions } from '../../../ingot/ingot';
import type { ChangeOf } from '../../../plan/change';
import { flag, unless } from '../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { changedSequenceClauses, sequenceClauses } from '../../shared/ddl/standard-sql';
import type { Reader } from '../catalog/reader';
import { IN_USER_SCHEMA, type NamedRow, type Source } from '../catalog/source';
import { quoteBody, quoteName, quoteQualified, quoteText } from '../quote';

export interface SequenceRow extends NamedRow, Required<Omit<SequenceOptions, 'cycle'>> {
  readonly cycle: boolean;
  /** The default that draws on it. */
  readonly nextval: string;
  /** The table and the column that own it. */
  readonly table?: string;
  readonly column?: string;
}

const BITS: Readonly<Record<string, bigint>> = { smallint: 15n, integer: 31n, bigint: 63n };

export const SEQUENCES: ObjectDdl<'sequence'> & Reader<'sequence'> = {
  create: ({ object }) => [createSequence(object.definition)],
  drop: (change, context) => [
    statement(`DROP SEQUENCE ${quoteQualified(change.object.definition)}`, ...context.lossOfObject(change)),
  ],
  replace: ({ from, object }) => alterSequence(from.definition, object.definition),
  read: async ({ source, sequences }) => ({
    entries: sequences,
    definitions: sequences.map((row) => ({ ...source.qualify(row), ...sequenceOptions(row) })),
  }),
};

export function createSequence(sequence: Sequence): PlannedStep {
  return statement(
    words(
      `CREATE SEQUENCE ${quoteQualified(sequence)}`,
      sequence.type && `AS ${sequence.type}`,
      sequenceClauses(sequence),
    ),
  );
}

export function alterSequence(from: Sequence, to: Sequence): PlannedStep[] {
  const options = words(
    from.type !== to.type && `AS ${to.type ?? 'bigint'}`,
    changedSequenceClauses(from, to, { cache: '1', noCycle: 'NO CYCLE' }),
  );
  const name = quoteQualified(to);
  // A new start alone moves nothing, and a minimum above where the sequence stands is refused.
  const startOf = ({ start, min }: Sequence): bigint => BigInt(start ?? min ?? 1);
  const rises = startOf(to) > startOf(from) && !to.increment?.startsWith('-');
  const advance = `SELECT setval(${quoteText(name)}, ${startOf(to)}, false) FROM ${name} WHERE last_value < ${startOf(to)}`;
  return [...(rises ? [statement(advance)] : []), ...(options ? [statement(`ALTER SEQUENCE ${name} ${options}`)] : [])];
}

export function renameSequence({ table, from, to }: ChangeOf<'renameSequence'>): PlannedStep[] {
  return [
    statement(`ALTER SEQUENCE ${quoteQualified({ schema: table.schema, name: from })} RENAME TO ${quoteName(to)}`),
  ];
}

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

/** Leaves `to` with the privileges of `from`, whatever default privileges gave it. */
export function copyPrivileges(from: QualifiedName, to: QualifiedName): PlannedStep {
  const [source, target] = [from, to].map((name) => `${quoteText(quoteQualified(name))}::regclass`);
  const body = `DECLARE k record; BEGIN
  FOR k IN SELECT a.*, oid = ${source} AS wanted, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS who
    FROM pg_class, aclexplode(relacl) a WHERE oid IN (${source}, ${target}) AND grantee <> relowner ORDER BY wanted
  LOOP EXECUTE format(CASE WHEN k.wanted THEN 'GRANT %s ON SEQUENCE %s TO %s %s' ELSE 'REVOKE %s ON SEQUENCE %s FROM %s' END,
    k.privilege_type, ${target}, k.who, CASE WHEN k.is_grantable THEN 'WITH GRANT OPTION' END); END LOOP;
END`;
  return statement(`DO ${quoteBody(body)}`);
}
