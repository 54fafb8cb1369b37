import type { ScriptClient, ScriptValues } from '../../../dialects/shared/running/scripts';
import { runningChecksums } from '../../files/checksum';
import { groupsOf, textOf, type Step } from '../../files/step';
import type { History } from '../../history/history';
import { finishedSteps, type JournalEntry } from '../../history/records';
import { ScriptHistory } from '../../history/script-history';
import type { Run } from '../run';
import { settingsAround, uncoveringOf } from '../steps/step-settings';
import { marginsOf, type Margins } from './script-carrying';
import { isSessionStep, pastOf, type Task } from './task';

const OTHER_STATE =
  'This script was written for another state of the history, or has run before. Print it again with --dry-run.';
/** Statements that are taken to leave the session as it was. */
const PLAIN = /^\s*(create|alter|drop|rename|comment|lock|insert|update|delete)\s[^;]*;?\s*$/i;
/** Of a statement, in the journal. The script shows all of it just above. */
const SUMMARY_LENGTH = 80;

interface Script {
  readonly run: Run;
  readonly client: ScriptClient;
  readonly history: ScriptHistory;
  /** The steps that must see every row, and from which the database now hides some. */
  readonly blinded: ReadonlySet<Step>;
  readonly margins: ReadonlyMap<Step, Margins>;
}

/** The run as a file for psql or the mysql client. Wherever it stops, it leaves a history that a run can go on from. */
export async function scriptOf(run: Run, { tables, state }: History, tasks: readonly Task[]): Promise<string> {
  if (tasks.length === 0) return '';
  const { scriptClient } = await run.config.dialect.scripts();
  const client = scriptClient({ ...run, tables, statements: tasks.flatMap(statementsOf) });
  const history = new ScriptHistory(client.tables, state, run.runtime.literal);
  const blinded = new Set<Step>();
  for (const step of tasks.flatMap(({ steps }) => steps)) if (await uncoveringOf(run, step)) blinded.add(step);
  const margins = new Map<Step, Margins>();
  for (const task of tasks)
    for (const [step, own] of await marginsOf(run, client, task, commandOf(task))) margins.set(step, own);
  return client.file([
    ...history.creation().map((sql) => `${sql};`),
    client.guard(history.difference(), OTHER_STATE),
    ...tasks.flatMap((task) => taskBlocks({ run, client, history, blinded, margins }, task)),
  ]);
}

function taskBlocks(script: Script, task: Task): string[] {
  const { run, client, history } = script;
  const { migration, direction, steps, atomic, unfinished } = task;
  const finished = finishedSteps(unfinished);
  const title = `${migration.id} (${direction}${finished > 0 ? `, resuming at step ${finished + 1}` : ''})`;
  const reset = steps.every((step) => step.kind !== 'sql' || PLAIN.test(step.sql)) ? [] : [client.reset];
  const record = `${history.record(migration, direction)};`;
  const blocks = atomic
    ? [
        `${run.runtime.begin};`,
        ...steps.map((step) => stepBlock(script, task, step)),
        lines(...reset, record, 'COMMIT;'),
      ]
    : [
        ...journaledBlocks(script, task),
        ...reset,
        transaction(run, record, `${history.journalDeletion(migration.id)};`),
      ];
  return [comment(title), ...blocks];
}

function journaledBlocks(script: Script, task: Task): string[] {
  const { run, client, history } = script;
  const { migration, direction, steps, unfinished } = task;
  const { id } = migration;
  const checksums = runningChecksums(migration[direction], run.capabilities.quoting);
  const values = client.values(statementsOf(task));
  const finished = finishedSteps(unfinished);

  const block = (step: Step, isGrouped: boolean): string => {
    const index = steps.indexOf(step);
    const committed = (...parts: string[]): string => (isGrouped ? lines(...parts) : transaction(run, ...parts));
    if (step.kind === 'guard' && script.blinded.has(step)) return committed(stepBlock(script, task, step));
    const before = step.kind === 'sql' ? values.follow(step.sql) : [];
    if (step.kind !== 'sql' || isSessionStep(run, step)) return lines(...before, stepBlock(script, task, step));
    const entry = (state: JournalEntry['state']): string => {
      const known = { id, direction, step: index + 1, statement: summary(step.sql), checksum: checksums[index] ?? '' };
      return `${history.entry({ ...known, state }, values.saved())};`;
    };
    const kind = run.runtime.classify(step.sql);
    if (kind === 'standalone') return lines(stepBlock(script, task, step, true), entry('done'));
    const isBare = !isGrouped && client.mayRefuseTransaction(step.sql);
    const work = stepBlock(script, task, step, isBare);
    if (!isBare && kind !== 'call' && kind !== 'script') return committed(work, entry('done'));
    // If it commits a part and then fails, the entry stays as started, and the step is in doubt.
    const finish = [`${history.journalDeletion(id, index + 1)};`, entry('done')];
    return isBare
      ? lines(entry('started'), work, transaction(run, ...finish))
      : committed(entry('started'), work, ...finish);
  };

  const doubted = unfinished?.inDoubt?.step;
  return [
    ...(doubted
      ? [client.stop(`An earlier run started step ${doubted} of ${id}. Run \`${commandOf(task)}\` to settle it.`)]
      : []),
    ...(unfinished?.states
      ? [client.stop(`An earlier run of ${id} has set something aside. Run \`${commandOf(task)}\` to put it back.`)]
      : []),
    ...restoring(script, task, values),
    ...groupsOf(steps.slice(finished)).flatMap((group) => {
      const blocks = group.map((step) => block(step, group.length > 1));
      return group.length > 1 ? transaction(run, ...blocks) : blocks;
    }),
  ];
}

/** What the finished steps had left in their session. */
function restoring({ run, client }: Script, task: Task, values: ScriptValues): string[] {
  const last = task.unfinished?.done.at(-1);
  if (last === undefined) return [];
  const held = run.runtime.sessionValues(statementsOf(task));
  const restore = (): string[] => (last.sessionValues === undefined ? [] : values.restoring(last.sessionValues));
  const settings = task.steps
    .slice(0, last.step)
    .filter((step) => isSessionStep(run, step) && !held.holds(textOf(step)))
    .map((step) => client.statement(textOf(step)));
  return settings.length === 0 ? restore() : [...restore(), ...settings, ...restore()];
}

function stepBlock({ run, client, blinded, margins }: Script, task: Task, step: Step, isBare = false): string {
  const scope = settingsAround(run, step);
  const scoped = (text: string): string => {
    const block = blinded.has(step) && !isBare ? client.uncovered(textOf(step), text) : text;
    return scope ? lines(`${scope.enter};`, block, `${scope.leave};`) : block;
  };
  switch (step.kind) {
    case 'sql':
      return lines(
        ...step.hazards.map(({ kind, message }) => comment(`${kind}: ${message}`)),
        ...(margins.get(step)?.before ?? []),
        scoped(isBare ? client.standalone(step.sql) : client.statement(step.sql)),
        ...(margins.get(step)?.after ?? []),
      );
    case 'guard':
      return lines(
        comment(`Stops the migration if it returns a row: ${step.message}`),
        scoped(client.guard(step.sql, step.message)),
      );
    case 'run':
      return lines(comment(`Runs code, whose queries cannot be shown: ${step.label}`), stopAtCode(client, task, step));
    case 'opaque':
      return lines(
        comment(
          step.aligns
            ? 'Aligns the database with the baseline, by statements that depend on what it holds.'
            : 'Runs a migration in the older class form, whose queries cannot be shown.',
        ),
        stopAtCode(client, task, step),
      );
  }
}

function stopAtCode(client: ScriptClient, task: Task, step: Step): string {
  const { migration, direction, steps, atomic } = task;
  const state = atomic ? ` Nothing of it is ${pastOf(direction)}.` : '';
  return client.stop(
    `Step ${steps.indexOf(step) + 1} of ${migration.id} is code.${state} Go on with \`${commandOf(task)}\`.`,
  );
}

function commandOf({ migration, direction }: Task): string {
  return direction === 'up' ? 'orm-cli migrate up' : `orm-cli migration:down ${migration.id}`;
}

function statementsOf({ steps }: Task): string[] {
  return steps.flatMap((step) => ('sql' in step ? step.sql : []));
}

function transaction({ runtime }: Run, ...parts: string[]): string {
  return lines(`${runtime.begin};`, ...parts, 'COMMIT;');
}

function summary(sql: string): string {
  const characters = [...sql.trim().replace(/[\s\0]+/g, ' ')];
  return characters.length > SUMMARY_LENGTH
    ? `${characters.slice(0, SUMMARY_LENGTH).join('')}...`
    : characters.join('');
}

function lines(...parts: string[]): string {
  return parts.join('\n');
}

function comment(text: string): string {
  return text.replaceAll('\0', ' ').replace(/^/gm, '-- ');
}
