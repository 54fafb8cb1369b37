import { describeObject, type SchemaObject } from '../../../ingot/objects';
import type { Change } from '../../../plan/change';
import { openingOf } from '../../../sql/statement';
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

const REPEATABLE = ['grant', 'revoke', 'comment', 'alter'];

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
    // Under one name, an SQL object may come to make something else.
    if (next.kind === 'sql' && [drop.name].flat().at(-1) !== [create.name].flat().at(-1)) continue;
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
): (Subject & { at: number; step: PlannedStep })[] {
  return steps.flatMap((step, at) => {
    const subject = rules.subjectOf(step.sql);
    return subject?.action === action ? { ...subject, at, step } : [];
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
  // What further statements hang on the object is carried too. So none may have been taken back, and each must bear repeating.
  const [had, has] = [former.definition.up.slice(1), next.definition.up.slice(1)];
  return (
    had.every((sql) => has.includes(sql)) && has.every((sql) => REPEATABLE.includes(openingOf(sql, 'standard').verb))
  );
}
