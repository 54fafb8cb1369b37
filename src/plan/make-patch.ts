import type { Capabilities } from '../ingot/capabilities';
import type { Disturbance } from '../ingot/dependencies/dependency';
import { DependencyGraph } from '../ingot/dependencies/graph';
import { differences, type Difference } from '../ingot/difference';
import { hashOf, same } from '../ingot/equality';
import type { Ingot } from '../ingot/ingot';
import { keyOf, memberKey, tableKey, type ObjectKey } from '../ingot/objects';
import { PATCH_FORMAT_VERSION, type Patch } from '../ingot/patch/patch';
import { namesIn } from '../ingot/sql-text';
import { entryOf } from '../support/collections';
import type { Change } from './change';
import type { Disturbed } from './disturbances';
import type { Plan } from './planner';

export interface PatchSource {
  readonly before: Ingot;
  readonly after: Ingot;
  /** Absent where the steps are written by hand. */
  readonly plan?: Plan;
  readonly dialect: string;
  readonly capabilities: Capabilities;
  readonly parents: readonly string[];
}

type Reliance = readonly [ObjectKey, readonly Disturbance[]];

/** Not worth storing: whatever is relied on must never be dropped or renamed, and rows are no concern of a patch. */
const UNSAID: ReadonlySet<Disturbance> = new Set(['removed', 'renamed', 'updated']);

export function makePatch({ before, after, plan, dialect, capabilities, parents }: PatchSource): Patch {
  const changed = differences(before, after);
  const graph = new DependencyGraph(after, capabilities);
  const written = new Set(changed.map(({ key }) => key));
  const reliances = [
    ...changed
      .flatMap(({ found }) => (found ? graph.dependenciesOf(found) : []))
      .map(({ on, brokenBy }): Reliance => [on, brokenBy]),
    ...changed.flatMap(onTableCollation),
    ...(plan?.up ?? []).flatMap((change) => reliancesOfStep(change, graph)),
  ];
  const disturbances = (plan?.disturbances ?? changed.flatMap(presumedDisturbances)).filter(
    ([, how]) => how !== 'updated',
  );
  const gone = new Set(changed.filter(({ found }) => !found).map(({ key }) => key));
  return {
    formatVersion: PATCH_FORMAT_VERSION,
    dialect,
    parents,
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
  };
}

// A column without a collation of its own takes the one that its table has at that moment.
function onTableCollation({ found }: Difference): Reliance[] {
  if (
    found?.kind !== 'column' ||
    found.definition.collation !== undefined ||
    !/char|text|enum|set/.test(found.definition.type.name)
  )
    return [];
  return [[tableKey(found.table), ['retyped']]];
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
      if (interim || object.kind === 'enum') return [];
      return [[object.kind === 'table' ? tableKey(to) : memberKey(object.kind, object.table, to.name), ['changed']]];
    }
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
