import { textOf, type Step } from '../../migrations/files/step';
import type { Version } from '../../migrations/history/development-mark';
import { finishedSteps } from '../../migrations/history/records';
import type { Run } from '../../migrations/running/run';
import type { Quoting } from '../../sql/quoting';
import { holdsValues } from '../holds-values';
import { effectsOf, type Effect } from './effects';
import { Lineage } from './lineage';
import type { Plan } from './make-plan';

const VERBS: Readonly<Partial<Record<Effect['kind'], string>>> = {
  drop: 'drops',
  delete: 'deletes from',
  update: 'overwrites',
  retype: 'converts',
};

/** One line for each thing that the plan's reverts would destroy. The database is asked, so what is empty is no loss. */
export async function lossesOf(run: Run, { reverts, applies }: Plan): Promise<string[]> {
  const { quoting } = run.capabilities;
  const lineage = new Lineage();
  const losses = new Set<string>();
  const reverted = new Set(reverts.map(({ migration }) => migration.id));
  for (const { migration, direction, steps, unfinished } of reverts.length > 0 ? [...reverts, ...applies] : []) {
    const subject = `${direction === 'down' ? 'reverting' : 'applying'} ${migration.id}`;
    for (const step of steps.slice(finishedSteps(unfinished))) {
      const effects = effectsOf(step, quoting);
      // A `down` does not undo an expression that converted values, so applying it again converts them twice.
      const threats =
        direction === 'down'
          ? threatsOf(migration, step, effects, quoting)
          : reverted.has(migration.id)
            ? overwritesOf(step, effects)
            : [];
      for (const threat of threats) {
        const loss = await describe(run, lineage, threat, step);
        if (loss) losses.add(`${subject} ${direction === 'up' ? 'again ' : ''}${loss}`);
      }
      lineage.follow(effects);
    }
  }
  return [...losses];
}

async function describe(run: Run, lineage: Lineage, { kind, target }: Effect, step: Step): Promise<string | undefined> {
  const origin = target ? lineage.originOf(target) : 'unknown';
  if (origin === 'empty') return undefined;
  if (origin === 'unknown') return `may lose values at: ${textOf(step).trim().split('\n', 1).join('')}`;
  if (!(await holdsValues(run, origin.table.map(run.config.dialect.quoteName).join('.'), origin.column)))
    return undefined;
  const table = origin.table.join('.');
  const column = origin.column ?? target?.member;
  const what =
    column === undefined ? `table ${table}, which has rows` : `column ${table}.${column}, which holds values`;
  return `${VERBS[kind]} ${what}`;
}

/** What was written by hand is taken at its worst. A generated step says what it risks, and guards watch the rest. */
function threatsOf(version: Version, step: Step, effects: readonly Effect[], quoting: Quoting): Effect[] {
  const destructive = effects.filter(({ kind, target }) => !target || (target.holdsValues && kind in VERBS));
  if (!version.patch || step.kind !== 'sql') return destructive;
  const stated = statedLosses(step);
  const drops = destructive.filter(
    (effect) =>
      effect.kind === 'delete' ||
      (effect.kind === 'drop' && !isComputed(version, effect) && (stated > 0 || !comesBack(version, effect, quoting))),
  );
  if (stated <= drops.length) return drops;
  return destructive.length > drops.length ? destructive : [...drops, { kind: 'unknown' }];
}

function overwritesOf(step: Step, effects: readonly Effect[]): Effect[] {
  const drops = effects.filter(({ kind, target }) => kind === 'drop' && target.holdsValues);
  return statedLosses(step) > drops.length ? effects.filter(({ kind }) => kind === 'retype' || kind === 'update') : [];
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
function comesBack({ down }: Version, { target }: Effect, quoting: Quoting): boolean {
  return down
    .flatMap((step) => effectsOf(step, quoting))
    .map((effect) => (effect.kind === 'rename' ? effect.to : effect.kind === 'create' ? effect.target : undefined))
    .some(
      (made) => made?.member !== undefined && made.member === target?.member && `${made.object}` === `${target.object}`,
    );
}
