import { setsDelimiter } from '../../../sql/read-statements';
import { HistoryError, UsageError } from '../../../support/errors';
import { runningChecksums } from '../../files/checksum';
import { groupsOf } from '../../files/step';
import { locateStep } from '../../files/step-location';
import type { JournalEntry } from '../../history/records';
import type { Run } from '../run';
import { indent } from './failure';
import { isSessionStep, pastOf, type Task } from './task';

/** Finds what would stop a migration halfway, before any has started. */
export async function checkTask(run: Run, task: Task): Promise<void> {
  const { migration, direction, steps, atomic } = task;
  const grouped = new Set(groupsOf(steps).flatMap((group) => (group.length > 1 ? group : [])));
  for (const [index, step] of steps.entries()) {
    const refuse = (message: string, hint: string): UsageError =>
      new UsageError(`step ${index + 1} of ${migration.id} ${message}.`, {
        hint,
        location: locateStep(migration, direction, index),
      });
    if (step.kind === 'sql' && setsDelimiter(step.sql, run.capabilities.quoting)) {
      throw refuse(
        'has a DELIMITER line, which is a command of the mysql client and no SQL',
        'Remove the DELIMITER lines, and end each statement with a semicolon instead of that delimiter. The server needs none around a body.',
      );
    }
    if (step.kind === 'sql' && run.runtime.classify(step.sql) === 'control') {
      throw refuse(
        'begins or ends a transaction, or locks tables across steps',
        'Remove it: orm-cli commits each step together with its record. To group queries, use `m.run`.',
      );
    }
    if (step.kind === 'sql' && grouped.has(step) && !fitsTransaction(run, step.sql))
      throw refuse('is inside `m.together`, but commits by itself', 'Move it out of the group.');
    if (step.kind === 'sql' && step.carry) {
      const { saves, restores, preserves } = step.carry;
      const subject = (await run.runtime.carrier()).subjectOf(step.sql);
      const action = saves ? 'drop' : restores ? 'create' : 'restate';
      if (subject?.action !== action || (action === 'restate' && (subject.kind === 'rows') === Boolean(preserves))) {
        throw refuse(
          `has the option \`${Object.keys(step.carry).join()}\`, which does not fit its statement`,
          'A DROP `saves`, a CREATE `restores`, a restated column or routine `preserves`, and an UPDATE has `triggers`.',
        );
      }
    } else if (task.unfinished?.states?.has(index + 1)) {
      throw refuse('had set something aside when a run stopped, and no longer says so', 'Restore the step as it was.');
    }
    if (!atomic && run.session.pooled && isSessionStep(run, step)) {
      throw refuse(
        'changes the session outside a transaction, and behind a pooler the session is shared',
        'Connect to the server directly for this migration.',
      );
    }
  }
  assertUnedited(run, task, task.unfinished?.done ?? []);
}

function fitsTransaction({ runtime, capabilities }: Run, sql: string): boolean {
  const kind = runtime.classify(sql);
  return kind !== 'standalone' && (capabilities.transactionalDdl || (kind !== 'script' && kind !== 'call'));
}

export function assertUnedited(run: Run, task: Task, finished: readonly JournalEntry[]): void {
  if (finished.length === 0) return;
  const checksums = runningChecksums(task.migration[task.direction], run.capabilities.quoting);
  const edited = finished.find(({ step, checksum }) => checksums[step - 1] !== checksum);
  if (edited === undefined) return;
  const { id } = task.migration;
  throw new HistoryError(
    `${id} is half-${pastOf(task.direction)}, and was edited at or before step ${edited.step}, which has already run as:\n${indent(edited.statement)}`,
    {
      location: locateStep(task.migration, task.direction, edited.step - 1),
      hint: `Restore the finished steps. If the edit changes neither their effect nor their number, run \`orm-cli migrate resolve ${id} --accept-checksum\`.`,
    },
  );
}
