import { tokenize } from '../../ingot/sql-text';
import type { Step } from '../files/step';
import { finishedSteps } from '../history/records';
import type { Run } from './run';
import { isSessionStep, type Task } from './task';

/** What a run would send, as psql or the mysql client would read it. The history's own statements are left out. */
export function scriptOf(run: Run, tasks: readonly Task[]): string {
  return tasks.map((task) => taskScript(run, task)).join('\n');
}

function taskScript(run: Run, { migration, direction, steps, atomic, unfinished }: Task): string {
  const finished = finishedSteps(unfinished);
  const parts = steps.flatMap((step, index) => {
    if (index < finished && !isSessionStep(run, step)) return [];
    const doubt =
      unfinished?.inDoubt?.step === index + 1
        ? comment('An earlier run started this step, and may have finished it.')
        : '';
    return doubt + stepScript(run, step);
  });
  const title = comment(`${migration.id} (${direction}${finished > 0 ? `, resuming at step ${finished + 1}` : ''})`);
  return title + (atomic ? ['BEGIN;\n', ...parts, 'COMMIT;\n'] : parts).join('\n');
}

function stepScript(run: Run, step: Step): string {
  switch (step.kind) {
    case 'sql':
      return (
        step.hazards.map(({ kind, message }) => comment(`${kind}: ${message}`)).join('') + statement(run, step.sql)
      );
    case 'guard':
      return comment(`Stops the migration if it returns a row: ${step.message}`) + statement(run, step.sql);
    case 'run':
      return comment(`Runs code, whose queries cannot be shown: ${step.label}`);
    case 'opaque':
      return comment('Runs a migration in the older class form, whose queries cannot be shown.');
  }
}

function statement({ capabilities, executor }: Run, text: string): string {
  const sql = text.trim();
  const tokens = tokenize(sql, capabilities.quoting);
  const ends = tokens.filter(({ kind, value }) => kind === 'symbol' && value === ';');
  const last = tokens.at(-1);
  // After a line comment, the terminator needs a line of its own.
  const body = last?.end === sql.length ? sql : `${sql}\n`;
  const compound =
    capabilities.quoting === 'mysql' && ends.some((end) => end !== last) && executor.classify(sql) !== 'script';
  if (compound) return `DELIMITER ;;\n${body}\n;;\nDELIMITER ;\n`;
  return last !== undefined && ends.includes(last) ? `${sql}\n` : `${body};\n`;
}

function comment(text: string): string {
  return `${text.replace(/^/gm, '-- ')}\n`;
}
