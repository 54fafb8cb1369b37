import { describeObject, type SchemaObject } from '../../../ingot/objects';
import type { Change } from '../../../plan/change';
import type { PlannedStep, Rendered } from '../ddl/planned-step';
import type { Carrying, Subject } from './carrier';

/** What generating must know of an engine, to say which steps carry. */
export interface CarryingRules {
  /** Those on which something can hang that a drop takes away. */
  readonly kinds: readonly SchemaObject['kind'][];
  subjectOf(sql: string): Subject | undefined;
  /** Takes off the old object what the entities no longer declare, or it would pass for somebody else's. */
  disown?(former: SchemaObject, next: SchemaObject): PlannedStep[];
}

/** Marks the steps that drop an object and make it again, that restate one, and that update rows. */
export function withCarrying(rendered: readonly Rendered[], rules: CarryingRules): Rendered[] {
  const all = rendered.map(({ change, steps }) => ({
    change,
    steps: 'object' in change && change.object.kind === 'sql' ? [...steps] : steps.map((step) => inPlace(step, rules)),
  }));
  const drops = new Map(all.map((each) => [droppedBy(each.change)?.definition, each.steps]));
  const labels = new Set<string>();
  for (const { change, steps } of all) {
    const [former, next] = remadeBy(change) ?? [];
    const dropping = former && drops.get(former.definition);
    if (!former || !next || !dropping || !isCarried(former, next, rules)) continue;
    const [drop] = doing('drop', dropping, rules);
    const create = doing('create', steps, rules).find(({ kind }) => kind === drop?.kind);
    if (!drop || !create) continue;
    // The user's new statement may leave out an option of the view on purpose.
    if (next.kind === 'sql' && drop.kind === 'view' && !('restored' in change && change.restored)) continue;
    let label = describeObject(next);
    for (let n = 2; labels.has(label); n++) label = `${describeObject(next)} (${n})`;
    labels.add(label);
    steps[create.at] = marked(create.step, { restores: label });
    dropping.splice(drop.at, 1, ...(rules.disown?.(former, next) ?? []), marked(drop.step, { saves: label }));
  }
  return all;
}

function inPlace(step: PlannedStep, rules: CarryingRules): PlannedStep {
  const subject = step.kind === 'sql' ? rules.subjectOf(step.sql) : undefined;
  if (subject?.action !== 'restate') return step;
  return marked(step, subject.kind === 'rows' ? { triggers: false } : { preserves: true });
}

function marked(step: PlannedStep, carry: Carrying): PlannedStep {
  return step.kind === 'sql' ? { ...step, carry } : step;
}

function doing(
  action: Subject['action'],
  steps: readonly PlannedStep[],
  rules: CarryingRules,
): { at: number; step: PlannedStep; kind: Subject['kind'] }[] {
  return steps.flatMap((step, at) => {
    const subject = rules.subjectOf(step.sql);
    return subject?.action === action ? { at, step, kind: subject.kind } : [];
  });
}

function droppedBy(change: Change): SchemaObject | undefined {
  if (change.kind === 'drop') return change.object;
  return change.kind === 'dropColumn' ? { kind: 'column', table: change.table, definition: change.column } : undefined;
}

function remadeBy(change: Change): [former: SchemaObject, next: SchemaObject] | undefined {
  if (change.kind === 'create') return change.former && [change.former, change.object];
  if (change.kind !== 'addColumn' || !change.former) return undefined;
  const { table, former, column } = change;
  return [
    { kind: 'column', table, definition: former },
    { kind: 'column', table, definition: column },
  ];
}

function isCarried(former: SchemaObject, next: SchemaObject, { kinds }: CarryingRules): boolean {
  if (former.kind !== 'sql' || next.kind !== 'sql') return kinds.includes(next.kind);
  // Further statements would hang something on the object themselves.
  return [former, next].every(({ definition }) => definition.up.length === 1 && definition.down.length === 1);
}
