import { isMemberKind, KINDS, kindsIn } from '../kinds';
import { keyOf } from '../object-keys';
import type { SchemaObject } from '../objects';
import { SCHEMA_KEY_PREFIX } from './patch';

export type Fields = Readonly<Record<string, unknown>>;

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isNumber: Test = (value) => typeof value === 'number';
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const isTexts = listOf(isText);

/** How deep a field that is not listed below may nest. Hashing and comparing are recursive. */
const MAX_DEPTH = 8;

const KEY = new RegExp(`^(?:${kindsIn(KINDS).join('|')}):|^${SCHEMA_KEY_PREFIX}`);

/** A record that has these fields, and whose fields all have their types. */
function recordWith(...required: string[]): Test {
  return (value) => {
    if (!isFields(value)) return false;
    for (const field in value) if (!(FIELDS.get(field) ?? isShallow)(value[field])) return false;
    for (const field of required) if (!(field in value)) return false;
    return true;
  };
}

const isNamed = recordWith('name');

function tagged(requiredByKind: Readonly<Record<string, readonly string[]>>): Test {
  const tests = new Map<unknown, Test>(
    Object.entries(requiredByKind).map(([kind, fields]) => [kind, recordWith(...fields)]),
  );
  return (value) => isFields(value) && (tests.get(value.kind)?.(value) ?? false);
}

function typed(test: Test, fields: string): [string, Test][] {
  return fields.split(/\s+/).map((field) => [field, test]);
}

/** A field has one type wherever it stands in the ingot. */
const FIELDS: ReadonlyMap<string, Test> = new Map([
  ...typed(
    isText,
    `name schema comment engine charset collation rowFormat onUpdate onDelete deferrable value sql expression column
    partitionBy bounds parent opclass method where storage timing when body follows parameters returns language attributes start increment min max
    cache for using withCheck role privilege`,
  ),
  ...typed(isNumber, 'length precision scale displayWidth'),
  ...typed(isTexts, 'columns referencedColumns include values events arguments up down dependsOn to'),
  ...typed(flat(isNamed), 'enum sequence references routine'),
  ['type', flat((value) => isText(value) || isNamed(value))],
  ['parts', flat(listOf(recordWith()))],
  ['on', flat(recordWith('kind', 'name'))],
  ['rights', flat(listOf(recordWith('privilege')))],
  ['checks', flat(listOf(recordWith('name', 'expression')))],
  ['fields', flat(listOf(recordWith('name', 'type')))],
  ['computed', flat(recordWith('expression'))],
  ['default', flat(tagged({ literal: ['value'], expression: ['sql'] }))],
  ['generation', flat(tagged({ identity: ['sequence'], serial: ['sequence'], autoIncrement: [] }))],
  ['action', flat(tagged({ call: ['routine'], body: ['body'] }))],
]);

const DEFINITIONS: ReadonlyMap<unknown, Test> = new Map(
  kindsIn(KINDS).map((kind) => [kind, recordWith('name', ...KINDS[kind].required)]),
);

/** Why parsed JSON is no patch, if it is none. */
export function faultOf({
  dialect,
  parents,
  reliesOn,
  disturbs,
  changes,
  known,
  generated,
  hazards,
}: Fields): string | undefined {
  const isKeyed = (lists: unknown): boolean =>
    isFields(lists) && Object.entries(lists).every(([key, list]) => KEY.test(key) && isTexts(list));
  const wrong = (field: string): string => `its "${field}" is missing, or of the wrong type`;
  if (!isText(dialect)) return wrong('dialect');
  if (!isTexts(parents)) return wrong('parents');
  if (!isKeyed(reliesOn)) return wrong('reliesOn');
  if (!isKeyed(disturbs)) return wrong('disturbs');
  if (!isFields(changes)) return wrong('changes');
  if (known !== undefined && !allAre(known, (each) => each === null || isKnownDifference(each))) return wrong('known');
  if (generated !== undefined && !isGenerated(generated)) return wrong('generated');
  if (hazards !== undefined && !allAre(hazards, listOf(isHazard))) return wrong('hazards');
  for (const key in changes) if (!isEntry(key, changes[key])) return `its entry for ${key.slice(0, 200)} is malformed`;
  return undefined;
}

function isGenerated(value: unknown): boolean {
  if (!isFields(value)) return false;
  const { checksum, fingerprint, online = true, answers = {} } = value;
  return isText(checksum) && isText(fingerprint) && online === true && allAre(answers, isTexts);
}

function isKnownDifference(value: unknown): boolean {
  return isFields(value) && typeof value.key === 'string' && KEY.test(value.key) && listOf(isObject)(value.entities);
}

function isHazard(value: unknown): boolean {
  return isFields(value) && isText(value.kind) && isText(value.message) && allAre(value, isText);
}

function allAre(record: unknown, test: Test): boolean {
  return isFields(record) && Object.values(record).every(test);
}

function isEntry(key: string, entry: unknown): boolean {
  if (!isFields(entry)) return false;
  const { before, after } = entry;
  if (after === undefined) return isText(before) && KEY.test(key);
  if (before !== undefined && !isText(before)) return false;
  return isObject(after) && keyOf(after as SchemaObject) === key;
}

function isObject(value: unknown): boolean {
  if (!isFields(value) || !DEFINITIONS.get(value.kind)?.(value.definition)) return false;
  const object = value as unknown as SchemaObject;
  return (
    (isMemberKind(object.kind) ? isNamed(value.table) : !('table' in value)) &&
    // A sequence's type is text.
    (object.kind !== 'column' || isFields(object.definition.type))
  );
}

/** The depth is checked first, so that the test itself cannot overflow the stack. */
function flat(test: Test): Test {
  return (value) => isShallow(value) && test(value);
}

function isShallow(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object') return true;
  if (value === null || depth >= MAX_DEPTH) return false;
  for (const field in value) if (!isShallow((value as Fields)[field], depth + 1)) return false;
  return true;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
