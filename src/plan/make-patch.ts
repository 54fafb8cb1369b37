import type { Capabilities } from '../ingot/capabilities';
import type { Column } from '../ingot/column';
import type { Dependency, Disturbance } from '../ingot/dependencies/dependency';
import { DependencyGraph } from '../ingot/dependencies/graph';
import { keysOfSecurable } from '../ingot/dependencies/of-access';
import { differences, type Difference } from '../ingot/difference';
import { hashOf, same } from '../ingot/equality';
import type { Ingot } from '../ingot/ingot';
import { enumKey, keyOf, memberKey, tableKey, type ObjectKey } from '../ingot/object-keys';
import type { ObjectOf, SchemaObject } from '../ingot/objects';
import { isDefault } from '../ingot/partitions';
import { withFormat } from '../ingot/patch/format';
import { SCHEMA_KEY_PREFIX, type Patch } from '../ingot/patch/patch';
import { namedBy } from '../ingot/user-types';
import { namesIn } from '../sql/names';
import { entryOf } from '../support/collections';
import type { Change } from './change';
import type { Disturbed } from './disturbances';
import type { Plan } from './planner';
import { enclosedDomains } from './user-types/domains';

export interface PatchSource {
  readonly before: Ingot;
  readonly after: Ingot;
  /** Absent where the steps are written by hand. */
  readonly plan?: Plan;
  readonly dialect: string;
  readonly capabilities: Capabilities;
  readonly parents: readonly string[];
  readonly known?: Patch['known'];
}

type Reliance = readonly [ObjectKey, readonly Disturbance[]];

/** Not worth storing: whatever is relied on must keep its name, and rows are no concern of a patch. */
const UNSAID: ReadonlySet<Disturbance> = new Set(['renamed', 'updated']);

export function makePatch({ before, after, plan, dialect, capabilities, parents, known }: PatchSource): Patch {
  const changed = differences(before, after);
  const graph = new DependencyGraph(after, capabilities);
  const written = new Set(changed.map(({ key }) => key));
  const direct = [
    ...changed.flatMap((difference) => reliancesOfObject(difference, graph)),
    ...(plan?.up ?? []).flatMap((change) => reliancesOfStep(change, graph)),
  ];
  const reliances = [
    ...direct,
    ...direct.flatMap((reliance) => onLabels(reliance, graph)),
    ...onSchemas(changed, plan),
  ];
  const disturbances = (
    plan ? [...plan.disturbances, ...plan.up.flatMap(droppedSchema)] : changed.flatMap(presumedDisturbances)
  ).filter(([, how]) => how !== 'updated');
  const gone = new Set(changed.filter(({ found }) => !found).map(({ key }) => key));
  return withFormat({
    dialect,
    parents,
    known,
    reliesOn: collect(
      reliances.flatMap(([key, feared]): Reliance[] =>
        written.has(key) ? [] : [[key, feared.filter((how) => !UNSAID.has(how))]],
      ),
    ),
    disturbs: collect(
      disturbances.flatMap(([key, how]): Reliance[] => (gone.has(key) && how === 'removed' ? [] : [[key, [how]]])),
    ),
    changes: Object.fromEntries(
      changed.map(({ key, expected, found }) => [
        key,
        { before: expected && hashOf(expected.definition), after: found },
      ]),
    ),
  });
}

function reliancesOfObject({ expected, found }: Difference, graph: DependencyGraph): Reliance[] {
  // Another branch may give the table's name to a table that has such a member too.
  if (!found) return expected && 'table' in expected ? [[tableKey(expected.table), ['removed']]] : [];
  const needs = graph.dependenciesOf(found).filter((dependency) => !isIdle(dependency, found, graph));
  return [
    ...needs.map(({ on, brokenBy, order }): Reliance => [on, order === 'firm' ? ['removed', ...brokenBy] : brokenBy]),
    ...(found.kind === 'column' ? reliancesOfColumn(found, expected === undefined) : []),
    ...(found.kind === 'column' ? onEnclosedDomains(found.definition, graph) : []),
  ];
}

/** Free SQL waits for all columns of its tables, but needs only those that it names. */
function isIdle({ on }: Dependency, dependent: SchemaObject, graph: DependencyGraph): boolean {
  if (dependent.kind !== 'sql') return false;
  const object = graph.objects.get(on);
  const names = (): ReadonlySet<string> => namesIn(dependent.definition.up.join('\n'), graph.capabilities.quoting);
  return (
    object?.kind === 'column' && !object.definition.generation && !names().has(object.definition.name.toLowerCase())
  );
}

function reliancesOfColumn({ table, definition }: ObjectOf<'column'>, isNew: boolean): Reliance[] {
  const { type, collation, nullable } = definition;
  // Its default, its backfill or the guard of its conversion may spell out a value.
  if (type.enum) return isNew && nullable && !definition.default ? [] : [[enumKey(type.enum), ['relabelled']]];
  // Without a collation of its own, it takes the one that its table has at that moment.
  return collation === undefined && /char|text|enum|set/.test(type.name) ? [[tableKey(table), ['retyped']]] : [];
}

/** A new rule of a domain needs steps for each column that holds the domain inside its values. */
function onEnclosedDomains(column: Column, graph: DependencyGraph): Reliance[] {
  if (graph.ingot.domains.length === 0) return [];
  return enclosedDomains(column, graph).map((definition) => [keyOf({ kind: 'domain', definition }), ['changed']]);
}

/** The other branch does not know of a column that is new, but it does know the column's enum or composite type. */
function onLabels([key, feared]: Reliance, graph: DependencyGraph): Reliance[] {
  const { enums, composites } = graph.ingot;
  if (!feared.includes('relabelled') || enums.length + composites.length === 0) return [];
  const object = graph.objects.get(key);
  if (object?.kind !== 'column') return [];
  const { type } = object.definition;
  if (type.enum) return [[enumKey(type.enum), ['relabelled']]];
  const definition = namedBy(type, composites);
  return definition ? [[keyOf({ kind: 'composite', definition }), ['relabelled']]] : [];
}

/** The schemas that it puts objects into without creating them. */
function onSchemas(changed: readonly Difference[], plan: Plan | undefined): Reliance[] {
  const created = new Set(plan?.up.flatMap((change) => (change.kind === 'createSchema' ? change.name : [])));
  return changed.flatMap(({ expected, found }): Reliance[] => {
    const schema = !expected && found && 'schema' in found.definition ? found.definition.schema : undefined;
    return schema === undefined || created.has(schema) ? [] : [[SCHEMA_KEY_PREFIX + schema, ['removed']]];
  });
}

function droppedSchema(change: Change): Disturbed[] {
  return change.kind === 'dropSchema' ? [[SCHEMA_KEY_PREFIX + change.name, 'removed']] : [];
}

/** What the steps need although it is the same before and after. */
function reliancesOfStep(change: Change, graph: DependencyGraph): Reliance[] {
  switch (change.kind) {
    case 'create':
      return change.restored ? [[keyOf(change.object), ['changed']]] : [];
    case 'addColumn':
      return change.restored ? [[memberKey('column', change.table, change.column.name), ['changed']]] : [];
    case 'alterColumn':
      return [[memberKey('column', change.table, change.to.name), ['changed']]];
    case 'rename': {
      const { object, to, interim } = change;
      if (interim || object.kind === 'enum' || !graph.table('table' in object ? object.table : to)) return [];
      return [[object.kind === 'table' ? tableKey(to) : memberKey(object.kind, object.table, to.name), ['changed']]];
    }
    case 'repartition': {
      // Its statement restates the bounds of a default partition.
      const moved = change.pairs.flatMap(({ to }) =>
        to && isDefault(to) ? memberKey('partition', change.table, to.name) : [],
      );
      return [[tableKey(change.table), ['changed']], ...moved.map((key): Reliance => [key, ['changed']])];
    }
    case 'privileges':
      if (change.action !== 'shed') return [];
      return [
        ...change.roles.map((name) => keyOf({ kind: 'role', definition: { name } })),
        ...change.on.flatMap((on) => keysOfSecurable(on, graph)),
      ].map((key) => [key, ['removed']]);
    case 'fillColumn': {
      const names =
        change.fill.kind === 'expression' ? namesIn(change.fill.sql, graph.capabilities.quoting) : new Set();
      const read = graph.table(change.table)?.columns.filter(({ name }) => names.has(name.toLowerCase())) ?? [];
      return read.map(({ name }) => [memberKey('column', change.table, name), ['retyped']]);
    }
    default:
      return [];
  }
}

function presumedDisturbances({ key, expected, found }: Difference): Disturbed[] {
  if (found?.kind !== 'column') return [];
  if (expected?.kind !== 'column') return [[tableKey(found.table), 'reshaped']];
  return same(expected.definition.type, found.definition.type) ? [] : [[key, 'retyped']];
}

function collect(entries: readonly Reliance[]): Record<ObjectKey, Disturbance[]> {
  const byKey = new Map<ObjectKey, Set<Disturbance>>();
  for (const [key, disturbances] of entries) {
    const known = entryOf(byKey, key, () => new Set());
    for (const how of disturbances) known.add(how);
  }
  return Object.fromEntries([...byKey].map(([key, disturbances]) => [key, [...disturbances]]));
}
