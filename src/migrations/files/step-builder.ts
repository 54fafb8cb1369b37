import { HAZARD_KINDS, type Hazard } from '../../plan/hazard';
import { UsageError } from '../../support/errors';
import { didYouMean } from '../../support/suggest';
import { dedentSql } from '../indentation';
import type { MigrationBuilder } from '../migration';
import type { Step } from './step';

const OPTIONS = ['hazards', 'accepted'];

/** The steps that `list` gives to its builder. Migrations are not type-checked before they run, so this checks. */
export function collectSteps(list: (m: MigrationBuilder) => void): Step[] {
  const steps: Step[] = [];
  let open = true;
  const add = (step: Step): void => {
    if (open) steps.push(step);
    else throw new UsageError('a step cannot be added while the migration runs. Inside `m.run`, call `db.query`.');
  };
  try {
    list({
      sql(sql, options = {}) {
        const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
        if (unknown !== undefined) {
          const advice = Array.isArray(options) ? ' For parameters, use `m.run`.' : didYouMean(unknown, OPTIONS);
          throw new UsageError(`\`m.sql\` has no option "${unknown}".${advice}`);
        }
        const { hazards = [], accepted } = options;
        if (accepted !== undefined) text(accepted, '`accepted` needs a reason');
        add({
          kind: 'sql',
          sql: dedentSql(text(sql, '`m.sql` needs a statement')),
          hazards: checked(hazards),
          accepted,
        });
      },
      guard(sql, message) {
        const needs = '`m.guard` needs a query and a message';
        add({ kind: 'guard', sql: dedentSql(text(sql, needs)), message: text(message, needs) });
      },
      run(label, run) {
        const needs = '`m.run` needs a label and a function';
        if (typeof run !== 'function') throw new UsageError(`${needs}.`);
        add({ kind: 'run', label: text(label, needs), run });
      },
    });
  } finally {
    open = false;
  }
  return steps;
}

function text(value: unknown, needs: string): string {
  if (typeof value !== 'string' || value.trim() === '') throw new UsageError(`${needs}.`);
  return value;
}

// A misspelt `data-loss` would let `migrate down` go ahead unasked.
function checked(hazards: readonly Hazard[]): readonly Hazard[] {
  const valid = (hazard?: Hazard): boolean => HAZARD_KINDS.some((kind) => kind === hazard?.kind);
  if (Array.isArray(hazards) && hazards.every(valid)) return hazards;
  throw new UsageError(`\`hazards\` is a list of {kind, message}, where a kind is one of ${HAZARD_KINDS.join(', ')}.`);
}
