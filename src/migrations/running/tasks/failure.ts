import { CarryingError } from '../../../dialects/shared/carrying/carrier';
import { DatabaseError, HistoryError, messageOf, MigrationError } from '../../../support/errors';
import { textOf } from '../../files/step';
import { locateStep } from '../../files/step-location';
import type { JournalEntry } from '../../history/records';
import type { Run } from '../run';
import { ATTEMPTS } from '../waiting';
import { pastOf, type Task } from './task';

const SHOWN_LINES = 30;
const SHOWN_COLUMNS = 300;

/** Where a migration stopped. */
export interface Stop {
  /** Of the step, from 0. Past the last one, the steps had all run. */
  readonly index: number;
  /** How many steps have run, where that is not all before it. */
  readonly finished?: number;
  /** The statement that the server refused, where the step is code. */
  readonly refused?: string;
  /** Whether the step may have had a part of its effect. */
  readonly inDoubt?: boolean;
  /** The account lacks a right, which the message names. */
  readonly isRefused?: boolean;
}

/** Says which step failed, what the server said, what state that leaves, and what to do next. */
export function stepFailure(run: Run, task: Task, stop: Stop, cause: unknown): MigrationError {
  const { migration, direction, steps } = task;
  const step = steps[stop.index];
  const interrupted = run.signal?.aborted === true;
  const subject = direction === 'up' ? migration.id : `reverting ${migration.id}`;
  const place = step ? `at step ${stop.index + 1} of ${steps.length}` : 'at its commit';
  const lines = [`${subject} ${interrupted ? 'was interrupted' : 'failed'} ${place}`];

  const server = cause instanceof DatabaseError ? cause : undefined;
  if (step?.kind === 'run') lines[0] += ` (${step.label})`;
  const statement = step?.kind === 'sql' || step?.kind === 'guard' ? textOf(step) : server && stop.refused;
  if (statement !== undefined) lines.push(excerpt(statement, server?.server.position));
  if (!interrupted) {
    const advice = server && (run.runtime.advice(server) ?? server.hint);
    lines.push(...[messageOf(cause), server?.server.detail, advice].flatMap((text) => (text ? indent(text) : [])));
  }
  return new MigrationError(lines.join('\n'), {
    location: locateStep(migration, direction, step ? stop.index : -Infinity),
    hint: nextStep(run, task, { ...stop, isRefused: cause instanceof CarryingError }, server),
    cause,
  });
}

export function inDoubtError({ migration, steps }: Task, entry: JournalEntry): HistoryError {
  const { id, step, direction, statement } = entry;
  const shown = steps[step - 1]?.kind === 'opaque' ? '' : `\n${excerpt(statement)}`;
  return new HistoryError(
    `step ${step} of ${id} was started, and the database cannot tell how much of it ran.${shown}`,
    {
      location: locateStep(migration, direction, step - 1),
      hint: resolveChoices(id),
    },
  );
}

export function indent(text: string): string {
  return text.replace(/^/gm, '  ');
}

function resolveChoices(id: string): string {
  return `Look at the database, finish or undo that step by hand, and say which:
  orm-cli migrate resolve ${id} --step-done    its whole effect is there
  orm-cli migrate resolve ${id} --step-redo    none of it is, so run it again`;
}

function nextStep(run: Run, task: Task, stop: Stop, error: DatabaseError | undefined): string {
  const { migration, direction, steps, atomic } = task;
  const command = direction === 'up' ? '`orm-cli migrate up`' : `\`orm-cli migration:down ${migration.id}\``;
  if (error && isConnectionLoss(error))
    return `The connection was lost. Run ${command}: it finds out what was done, and goes on.`;
  if (stop.inDoubt) return `A part of this step may be committed. ${resolveChoices(migration.id)}`;

  // A step's group is rolled back with it.
  const finished = atomic
    ? 0
    : steps.slice(0, stop.finished ?? stop.index).findLastIndex((step) => !('joinsNext' in step)) + 1;
  const changedNothing = steps.slice(0, finished).every(({ kind }) => kind === 'guard');
  const state = changedNothing
    ? `Nothing of this migration is ${pastOf(direction)}.`
    : `${finished === 1 ? 'Step 1 is' : `Steps 1 to ${finished} are`} ${direction === 'up' ? 'applied' : 'done'}.`;
  const rerun = `${command} ${changedNothing ? 'again' : 'to resume'}`;
  if (run.signal?.aborted) return `${state} Run ${rerun}.`;
  if (error && run.runtime.isLockFailure(error)) {
    return `${state} Another session kept the table locked through ${ATTEMPTS} attempts. End its transaction or raise "lockTimeout", then run ${rerun}.`;
  }
  if (stop.isRefused || (error && run.runtime.advice(error))) return `${state} Once that is done, run ${rerun}.`;
  return `${state} Fix the rows or the step, then run ${rerun}.`;
}

/** No answer from the server, or its word that it ends the session. */
function isConnectionLoss({ server: { sqlState = '', errno } }: DatabaseError): boolean {
  if (errno !== undefined) return [1053, 1927, 4031].includes(errno);
  return !/^[\dA-Z]{2}[\dA-Z]\d[\dA-Z]$/.test(sqlState) || /^(08|57P)/.test(sqlState);
}

/** The statement, cut to what fits a screen, with a caret under the character at a position. */
function excerpt(sql: string, position?: number): string {
  const lines = sql.split('\n');
  const before =
    position === undefined
      ? undefined
      : [...sql]
          .slice(0, position - 1)
          .join('')
          .split('\n');
  const lead = before?.at(-1);
  if (before && lead !== undefined && lead.length < SHOWN_COLUMNS)
    lines.splice(before.length, 0, `${lead.replace(/\S/gu, ' ')}^`);
  const first = Math.max(0, (before?.length ?? 0) + 5 - SHOWN_LINES);
  const shown = lines
    .slice(first, first + SHOWN_LINES)
    .map((line) => (line.length > SHOWN_COLUMNS ? `${line.slice(0, SHOWN_COLUMNS)}...` : line));
  const cut = [...(first > 0 ? ['...'] : []), ...shown, ...(first + SHOWN_LINES < lines.length ? ['...'] : [])];
  return indent(cut.join('\n').replace(/^\n+|\s+$/g, ''));
}
