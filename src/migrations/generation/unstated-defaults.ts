import type { TypeSystem } from '../../dialects/shared/schema/type-system';
import { rawDefault } from '../../entities/adapters/raw-default';
import type { LoadedSchema } from '../../entities/load-schema';
import type { Column, ColumnDefault } from '../../ingot/column';
import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { keyOf, memberKey, type ObjectKey } from '../../ingot/object-keys';
import { membersOfKind, pathOf, type ObjectOf } from '../../ingot/objects';
import { Interview } from '../../plan/pairing/interview';
import type { Questioner } from '../../plan/questioner';
import { keyBy } from '../../support/collections';
import { compact } from '../../support/compact';
import { UsageError, messageOf, type Problem } from '../../support/errors';

type Schema = Pick<LoadedSchema, 'ingot' | 'readings'>;

export interface DefaultsSetting {
  readonly types: TypeSystem;
  /** As `--default` takes them. */
  readonly answers?: readonly string[];
  readonly questioner?: Questioner;
  /** What a column was, if it was there. Asked only about one that has no default yet. */
  predecessorOf(key: ObjectKey): Promise<Column | undefined>;
}

/** Gives each column whose default the entities leave unstated the one that is answered, or that it had. */
export async function answerDefaults(schema: Schema, setting: DefaultsSetting): Promise<Ingot> {
  const { types, answers, questioner, predecessorOf } = setting;
  const interview = new Interview({ default: answers }, questioner);
  const defaults = new Map<ObjectKey, ColumnDefault | undefined>();
  for (const object of unstatedIn(schema)) {
    const [key, path, column] = [keyOf(object), pathOf(object), object.definition];
    let sql = interview.answers.take('default', path);
    if (sql === undefined) {
      if (column.default) continue;
      const old = await predecessorOf(key);
      const carried = old && carriedTo(column, old, types);
      if (carried) defaults.set(key, carried);
      if (carried || (old && same({ ...old, name: column.name }, column))) continue;
      sql = await interview.default({ kind: 'default', path, type: types.format(column.type) });
    }
    if (sql !== undefined) defaults.set(key, defaultFrom(sql, path, column, types));
  }
  interview.conclude();
  return withDefaults(schema.ingot, defaults);
}

export function withDefaults(ingot: Ingot, defaults: ReadonlyMap<ObjectKey, ColumnDefault | undefined>): Ingot {
  if (defaults.size === 0) return ingot;
  const tables = ingot.tables.map((table) => {
    const columns = table.columns.map((column) => {
      const key = memberKey('column', table, column.name);
      return defaults.has(key) ? compact({ ...column, default: defaults.get(key) }) : column;
    });
    return { ...table, columns };
  });
  return { ...ingot, tables };
}

/** Of the required columns that are stored without the default that they claim to have: an insert may leave them out. */
export function missingDefaults(schema: Schema & Pick<LoadedSchema, 'locate'>, stored: Ingot): Problem[] {
  const lacking = unstatedIn(schema).filter(({ definition }) => !definition.default && !definition.nullable);
  if (lacking.length === 0) return [];
  const kept = columnsOf(stored);
  return lacking
    .filter((object) => same(kept.get(keyOf(object))?.definition, object.definition))
    .map((object) => ({
      message: `${pathOf(object)} has hasDefault, but no migration gives it a default. \`migration:create --default\` does.`,
      location: schema.locate(keyOf(object)),
    }));
}

export function columnsOf({ tables }: Ingot): Map<ObjectKey, ObjectOf<'column'>> {
  return keyBy(
    tables.flatMap((table) => membersOfKind(table, 'column')),
    keyOf,
  );
}

function unstatedIn({ ingot, readings: { unstatedDefaults } }: Schema): ObjectOf<'column'>[] {
  if (unstatedDefaults.size === 0) return [];
  const columns = columnsOf(ingot);
  return [...unstatedDefaults].flatMap((key) => columns.get(key) ?? []);
}

/** Nothing where the value is none of the new type's. */
function carriedTo(
  { type }: Column,
  { type: oldType, default: old }: Column,
  types: TypeSystem,
): ColumnDefault | undefined {
  if (old?.kind !== 'literal' || type.name === oldType.name) return old;
  try {
    return types.defaultOf(old.value, type);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

function defaultFrom(
  sql: string,
  path: string,
  { type, nullable }: Column,
  types: TypeSystem,
): ColumnDefault | undefined {
  try {
    const raw = rawDefault(sql);
    const value = raw?.kind === 'value' ? types.defaultOf(raw.value, type) : raw && types.expressionOf(raw.sql, type);
    if (!value && !nullable) throw new UsageError('the column is required, so its default cannot be NULL.');
    return value;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`${sql} cannot be the default of ${path}: ${messageOf(error)}`, {
      hint: 'Write it as SQL, with text in single quotes.',
    });
  }
}
