import { textOf, type Step } from '../../migrations/files/step';
import type { Version } from '../../migrations/history/development-mark';
import { finishedSteps } from '../../migrations/history/records';
import type { Run } from '../../migrations/running/run';
import type { Task } from '../../migrations/running/tasks/task';
import { Cursor } from '../../sql/cursor';
import type { Quoting } from '../../sql/quoting';
import { bare } from '../../sql/tokens';
import { holdsValues } from '../holds-values';
import { effectsOf, type Effect, type Target } from './effects';
import { Lineage } from './lineage';
import type { Plan } from './make-plan';

const VERBS: Readonly<Partial<Record<Effect['kind'], string>>> = {
  drop: 'drops',
  delete: 'deletes from',
  update: 'overwrites',
  retype: 'converts',
};

const TIDYING = new Set(['(', ')', ',', 'cast', 'trim', 'btrim', 'nullif', 'lower', 'upper']);

/** One line for each thing that the plan's reverts would destroy. The database is asked, so what is empty is no loss. */
export async function lossesOf(run: Run, { reverts, applies }: Plan): Promise<string[]> {
  const { quoting } = run.capabilities;
  const lineage = new Lineage();
  const losses = new Set<string>();
  const converted = new Set(reverts.flatMap(({ migration }) => (migration.up.some(statedLosses) ? migration.id : [])));
  // A `down` does not undo an expression that converted values, so applying it again converts them twice.
  const repeated = ({ migration }: Task): boolean => converted.has(migration.id) && !onlyCasts(migration, quoting);
  for (const task of [...reverts, ...(applies.some(repeated) ? applies : [])]) {
    const { migration, direction, steps, unfinished } = task;
    const isDown = direction === 'down';
    const judge = isDown ? threatsOf : repeated(task) ? overwritesOf : undefined;
    for (const step of steps.slice(finishedSteps(unfinished))) {
      const effects = effectsOf(step, quoting);
      for (const threat of judge?.(migration, step, effects, quoting) ?? []) {
        const loss = await describe(run, lineage, threat, step);
        if (loss) losses.add(`${isDown ? 'reverting' : 'repeating'} ${migration.id} ${loss}`);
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
  const quoted = origin.table.map(run.config.dialect.quoteName).join('.');
  if (!(await holdsValues(run, quoted, origin.column))) return undefined;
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
      (effect.kind === 'drop' &&
        !isComputed(version, effect) &&
        (stated > 0 || !comesBack(version.down, effect.target, quoting))),
  );
  if (stated <= drops.length) return drops;
  return destructive.length > drops.length ? destructive : [...drops, { kind: 'unknown' }];
}

function overwritesOf({ up }: Version, step: Step, effects: readonly Effect[], quoting: Quoting): Effect[] {
  const drops = effects.filter(({ kind, target }) => kind === 'drop' && target.holdsValues);
  const replaced = drops.flatMap(({ target }) => (target && comesBack(up, target, quoting) ? target : []));
  if (statedLosses(step) <= drops.length - replaced.length) return [];
  if (replaced.length > 0) return replaced.map((target) => ({ kind: 'retype', target }));
  return effects.filter(({ kind }) => kind === 'retype' || kind === 'update');
}

/** Whether each of its `--using` answers only tidies and casts its own column, which the cast of `down` does undo. */
function onlyCasts({ patch }: Version, quoting: Quoting): boolean {
  const isCast = (answer: string): boolean => {
    const cursor = Cursor.over(answer, quoting);
    const column = cursor.until('=').at(-1)?.value;
    cursor.next();
    for (let token; (token = cursor.next());) {
      if (bare(token) === '::' || bare(token) === 'as')
        while (cursor.peek()?.kind === 'word' || cursor.sees('(')) cursor.skip();
      else if (token.kind !== 'string' && token.value !== column && !TIDYING.has(bare(token))) return false;
    }
    return true;
  };
  return patch?.generated?.answers?.using?.every(isCast) ?? false;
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
