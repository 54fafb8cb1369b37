import { textOf, type Step } from '../../migrations/files/step';
import { fingerprintOf } from '../../migrations/generation/fingerprint';
import type { Version } from '../../migrations/history/development-mark';
import { finishedSteps } from '../../migrations/history/records';
import type { Run } from '../../migrations/running/run';
import type { Task } from '../../migrations/running/tasks/task';
import type { Quoting } from '../../sql/quoting';
import { holdsValues } from '../holds-values';
import { lastingConversions } from './conversions';
import { effectsOf, type Effect, type Target } from './effects';
import { Lineage } from './lineage';
import type { Plan } from './make-plan';

const VERBS: Readonly<Partial<Record<Effect['kind'], string>>> = {
  drop: 'drops',
  delete: 'deletes from',
  update: 'overwrites',
  retype: 'converts',
  insert: 'inserts again into',
};

const REWRITING: ReadonlySet<Effect['kind']> = new Set(['update', 'delete', 'unknown']);
const WRITING: ReadonlySet<Effect['kind']> = new Set([...REWRITING, 'insert']);

/** One line for each thing that the plan's reverts would destroy. The database is asked, so what is empty is no loss. */
export async function lossesOf(run: Run, { reverts, applies }: Plan): Promise<string[]> {
  const { quoting } = run.capabilities;
  const lineage = new Lineage();
  const losses = new Set<string>();
  const note = async (doing: string, threats: readonly Effect[], step?: Step): Promise<void> => {
    for (const threat of threats) {
      const loss = await describe(run, lineage, threat, step);
      if (loss) losses.add(`${doing} ${loss}`);
    }
  };
  // A `down` need not undo what `up` did to the rows, and then they get it twice.
  const isRepeated = ({ migration: { id, checksum } }: Task): boolean =>
    reverts.some(({ migration }) => migration.id === id || migration.checksum === checksum);
  for (const task of [...reverts, ...applies.slice(0, applies.findLastIndex(isRepeated) + 1)]) {
    const { migration, direction, steps, unfinished } = task;
    const isDown = direction === 'down';
    const doing = `${isDown ? 'reverting' : 'repeating'} ${migration.id}`;
    const judge = isDown ? threatsOf : isRepeated(task) ? overwritesOf : undefined;
    const isEdited = hasHandWrittenSteps(migration, quoting);
    if (isDown) await note(doing, lastingConversions(migration, quoting));
    for (const step of steps.slice(finishedSteps(unfinished))) {
      const effects = effectsOf(step, quoting);
      const writes = effects.filter(({ kind }) => (isDown ? REWRITING : WRITING).has(kind));
      await note(
        doing,
        [...(judge?.(migration, step, effects, quoting) ?? []), ...(judge && isEdited ? writes : [])],
        step,
      );
      lineage.follow(effects);
    }
  }
  return [...losses];
}

/** Without a step, the threat is what no step does. */
async function describe(
  run: Run,
  lineage: Lineage,
  { kind, target }: Effect,
  step?: Step,
): Promise<string | undefined> {
  const origin = target ? lineage.originOf(target) : 'unknown';
  if (origin === 'empty' || (origin === 'unknown' && kind === 'insert')) return undefined;
  if (origin === 'unknown') return step && `may lose values at: ${textOf(step).trim().split('\n', 1).join('')}`;
  const quoted = origin.table.map(run.config.dialect.quoteName).join('.');
  if (!(await holdsValues(run, quoted, origin.column))) return undefined;
  const table = origin.table.join('.');
  const column = origin.column ?? target?.member;
  const what =
    column === undefined ? `table ${table}, which has rows` : `column ${table}.${column}, which holds values`;
  return `${step ? VERBS[kind] : 'may not undo its --using on'} ${what}`;
}

/** What was written by hand is taken at its worst. A generated step says what it risks, and guards watch the rest. */
function threatsOf(version: Version, step: Step, effects: readonly Effect[], quoting: Quoting): Effect[] {
  const destructive = effects.filter(
    ({ kind, target }) => !target || (target.holdsValues && kind in VERBS && kind !== 'insert'),
  );
  if (!version.patch || step.kind !== 'sql') return destructive;
  const stated = statedLosses(step);
  const drops = destructive.filter(
    (effect) =>
      effect.kind === 'delete' ||
      (effect.kind === 'drop' &&
        !isComputed(version, effect) &&
        (stated > 0 || !comesBack(version.down, effect.target, quoting))),
  );
  if (stated <= drops.length) return drops;
  return destructive.length > drops.length ? destructive : [...drops, { kind: 'unknown' }];
}

function hasHandWrittenSteps(version: Version, quoting: Quoting): boolean {
  if (!version.patch) return true;
  const { generated } = version.patch;
  return generated !== undefined && generated.fingerprint !== fingerprintOf(version, quoting);
}

/** For a patch too old to have its answers, which `lastingConversions` reads. */
function overwritesOf({ up, patch }: Version, step: Step, effects: readonly Effect[], quoting: Quoting): Effect[] {
  if (patch?.generated) return [];
  const drops = effects.filter(({ kind, target }) => kind === 'drop' && target.holdsValues);
  const replaced = drops.flatMap(({ target }) => (target && comesBack(up, target, quoting) ? target : []));
  if (statedLosses(step) <= drops.length - replaced.length) return [];
  if (replaced.length > 0) return replaced.map((target) => ({ kind: 'retype', target }));
  return effects.filter(({ kind }) => kind === 'retype' || kind === 'update');
}

function statedLosses(step: Step): number {
  return step.kind === 'sql' ? step.hazards.filter(({ kind }) => kind === 'data-loss').length : 0;
}

function isComputed({ patch }: Version, { target }: Effect): boolean {
  return Object.values(patch?.changes ?? {}).some(
    ({ after }) =>
      after?.kind === 'column' &&
      after.definition.computed !== undefined &&
      after.definition.name === target?.member &&
      after.table.name === target.object.at(-1),
  );
}

/** As a column does that is converted through a copy. */
function comesBack(steps: readonly Step[], target: Target, quoting: Quoting): boolean {
  return steps
    .flatMap((step) => effectsOf(step, quoting))
    .map((effect) => (effect.kind === 'rename' ? effect.to : effect.kind === 'create' ? effect.target : undefined))
    .some(
      (made) => made?.member !== undefined && made.member === target.member && `${made.object}` === `${target.object}`,
    );
}
