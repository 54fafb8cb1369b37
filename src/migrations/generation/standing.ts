import { existsSync } from 'node:fs';
import type { Config } from '../../config/config';
import type { LoadedSchema } from '../../entities/load-schema';
import type { Readings } from '../../entities/lower/readings';
import { assemble } from '../../ingot/assemble';
import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import type { KnownDifferences } from '../../ingot/known-difference';
import { keyOf, tableKey, type ObjectKey } from '../../ingot/object-keys';
import { objectsOf, type SchemaObject } from '../../ingot/objects';
import { keyBy } from '../../support/collections';
import { compact } from '../../support/compact';
import { listPatchFiles } from '../files/list-patches';
import { readPatch } from '../files/read-patch';
import { overlay } from './known/overlay';
import { reviewFileOf, stillListed } from './known/review-file';
import { readStoredState } from './stored-state';

type Objects = ReadonlyMap<ObjectKey, SchemaObject>;

/** A schema, and the known differences that stand in it. */
export interface Adopted {
  readonly ingot: Ingot;
  readonly known: KnownDifferences;
}

/** The entities' schema as it is to be built and compared, given what is stored. It takes a rename for an edit. */
export function withStanding<Schema extends Pick<LoadedSchema, 'ingot' | 'readings'>>(
  given: Schema,
  stored: Adopted,
  config: Config,
): Schema & Partial<Adopted> {
  const schema = withStoredReadings(given, stored.ingot);
  if (stored.known.size === 0) return schema;
  const { ingot, known } = overlay(
    schema.ingot,
    stored.ingot,
    stillListed(stored.known, config),
    config.dialect.capabilities,
  );
  return { ...schema, ingot, known };
}

/**
 * An object that is stored as an earlier release read it stays so until it is edited, and a default that the entities
 * leave unstated is the stored one.
 */
export function withStoredReadings<Schema extends Pick<LoadedSchema, 'ingot' | 'readings'>>(
  schema: Schema,
  stored: Ingot,
): Schema {
  if (isSettled(schema.readings)) return schema;
  const { ingot, readings } = schema;
  const [read, kept] = [keyBy(objectsOf(ingot), keyOf), keyBy(objectsOf(stored), keyOf)];
  const standing = [...formerReadings(ingot, read, kept, readings), ...storedDefaults(read, kept, readings)];
  return { ...schema, ingot: assemble(new Map([...read, ...standing]).values()) };
}

/** For a command that has no other use for the patches, and so reads them only if they have a say. */
export function withStandingIn<Schema extends Pick<LoadedSchema, 'ingot' | 'readings'>>(
  schema: Schema,
  config: Config,
): Schema {
  const hasSay = !isSettled(schema.readings) || wasAdoptedAsIs(config);
  return hasSay ? withStanding(schema, readStoredState(config), config) : schema;
}

/** Only the first patch can bring known differences. Where it cannot be read, the file for review tells. */
function wasAdoptedAsIs({ migrations }: Config): boolean {
  const [first] = listPatchFiles(migrations);
  const parsed = first && readPatch(first.file);
  return parsed && 'patch' in parsed ? parsed.patch.known !== undefined : existsSync(reviewFileOf({ migrations }));
}

function isSettled({ former, unstatedDefaults }: Readings): boolean {
  return former.size + unstatedDefaults.size === 0;
}

function formerReadings(ingot: Ingot, read: Objects, kept: Objects, { former }: Readings): Objects {
  const asFormerly = (key: ObjectKey): SchemaObject | undefined => {
    const [object, fields] = [read.get(key), former.get(key)?.fields];
    return object && fields && withFields(object, fields);
  };
  const standing = new Map<ObjectKey, SchemaObject>();
  for (const [key, { causes }] of former) {
    if (causes.length > 0 && !causes.some((cause) => kept.has(cause))) continue;
    const object = asFormerly(key);
    if (object && same(object.definition, kept.get(key)?.definition)) standing.set(key, object);
  }
  // Both ends of a foreign key need one collation, so a new table follows the one that it is tied to. The loop also
  // visits those that it adds.
  const ties = textTies(ingot);
  for (const key of standing.keys()) {
    for (const other of ties.filter((tie) => tie.includes(key)).flat()) {
      const object = kept.has(other) ? undefined : asFormerly(other);
      if (object) standing.set(other, object);
    }
  }
  return standing;
}

/** The pairs of tables that a foreign key on text joins. */
function textTies({ tables }: Ingot): ObjectKey[][] {
  return tables.flatMap((table) => {
    const isText = (name: string): boolean =>
      table.columns.some((column) => column.name === name && column.type.name.endsWith('char'));
    const keys = table.foreignKeys.filter(({ columns }) => columns.some(isText));
    return keys.map(({ references }) => [tableKey(table), tableKey(references)]);
  });
}

function storedDefaults(read: Objects, kept: Objects, { unstatedDefaults }: Readings): [ObjectKey, SchemaObject][] {
  return [...unstatedDefaults].flatMap((key): [ObjectKey, SchemaObject][] => {
    const [object, stored] = [read.get(key), kept.get(key)];
    if (object?.kind !== 'column' || stored?.kind !== 'column') return [];
    const { type, default: value } = stored.definition;
    return type.name === object.definition.type.name ? [[key, withFields(object, { default: value })]] : [];
  });
}

function withFields(object: SchemaObject, fields: object): SchemaObject {
  return { ...object, definition: compact({ ...object.definition, ...fields }) } as SchemaObject;
}
