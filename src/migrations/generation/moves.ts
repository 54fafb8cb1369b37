import type { Dialect } from '../../dialects/dialect';
import type { Ingot, SqlObject } from '../../ingot/ingot';
import { lift } from '../../ingot/lift';
import { describeObject } from '../../ingot/objects';
import type { SummaryLine } from '../../plan/summary';
import { UsageError } from '../../support/errors';

/** The two ingots to plan between. What moves from `defineSql` into the model, or back, is modelled in both. */
export interface Moves {
  readonly from: Ingot;
  readonly to: Ingot;
  readonly summary: readonly SummaryLine[];
}

export async function movesBetween(before: Ingot, after: Ingot, dialect: Dialect): Promise<Moves> {
  const [from, to] = [await lift(before, after, dialect), await lift(after, before, dialect)];
  const [torn] = [...from.torn, ...to.torn];
  if (torn) {
    throw new UsageError(
      `a part of the SQL object ${torn.name} moves between defineSql and the model, and the rest changes.`,
      {
        hint: 'Make two migrations: one that moves it and keeps its other statements word for word, and one that changes those.',
      },
    );
  }
  const lines = (moved: readonly SqlObject[], how: string): SummaryLine[] =>
    moved.map((definition) => ({
      action: 'alter',
      description: `${describeObject({ kind: 'sql', definition })}: moved ${how} the model`,
    }));
  return { from: from.ingot, to: to.ingot, summary: [...lines(from.moved, 'into'), ...lines(to.moved, 'out of')] };
}
