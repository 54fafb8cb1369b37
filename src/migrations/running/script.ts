import { scriptOf as clientScript } from '../../dialects/script';
import { statementHeads } from '../../dialects/statement-heads';
import { terminate } from '../../dialects/terminate';
import { tokenize } from '../../ingot/sql-text';
import type { Step } from '../files/step';
import { finishedSteps } from '../history/records';
import type { Run } from './run';
import { isSessionStep, type Task } from './task';

/** What a run would send, as psql or the mysql client would read it. The history's own statements are left out. */
export function scriptOf(run: Run, tasks: readonly Task[]): string {
  if (tasks.length === 0) return '';
  const sessionSettings = clientScript([], run.config);
  return [sessionSettings, ...tasks.map((task) => taskScript(run, task))].join('\n');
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
  const { quoting } = capabilities;
  const compound = quoting === 'mysql' && /;\s*\S/.test(sql) && statementHeads(tokenize(sql, quoting)).length > 1;
  return compound && executor.classify(sql) !== 'script'
    ? `DELIMITER ;;\n${terminate(sql, ';;', quoting)}\nDELIMITER ;\n`
    : `${terminate(sql, ';', quoting)}\n`;
}

function comment(text: string): string {
  return `${text.replace(/^/gm, '-- ')}\n`;
}
