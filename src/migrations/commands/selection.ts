import { HistoryError, UsageError } from '../../support/errors';
import type { Unfinished } from '../history/records';

/** At most one way of choosing migrations may be given, and a count is a whole number. */
export function assertOneSelection(selection: { to?: string; steps?: number; only?: string; all?: boolean }): void {
  const given = (['to', 'steps', 'only', 'all'] as const).filter((key) => (selection[key] ?? false) !== false);
  if (given.length > 1) throw new UsageError(`${given.join(' and ')} cannot be combined.`);
  if (selection.steps !== undefined && !(Number.isInteger(selection.steps) && selection.steps > 0)) {
    throw new UsageError('steps must be a whole number from 1.');
  }
}

/** Nothing else may run on top of a migration that stopped halfway. */
export function unfinishedError({ id, direction }: Unfinished): HistoryError {
  return direction === 'up'
    ? new HistoryError(`${id} is half-applied.`, {
        hint: `Finish it with \`orm-cli migrate up\`. To give it up, run \`orm-cli migrate resolve ${id} --reverted\`, and undo the steps that it lists.`,
      })
    : new HistoryError(`${id} is half-reverted.`, {
        hint: `Finish that with \`orm-cli migration:down ${id}\`. To keep it, restore by hand what was reverted, and run \`orm-cli migrate resolve ${id} --applied\`.`,
      });
}
