import fc from 'fast-check';
import { applyEdits, randomEdits, randomSchema, runSettings } from '../property/edits';
import { answersFor, entitiesOf } from '../property/entities';
import { describeEngines } from '../support';
import { expectBothOrdersAlike, merge, problemsOf } from './helpers';

const HOURS = 3_600_000;

describeEngines('two random branches whose patches fit', (engine) => {
  test(
    'run in both orders, give one catalog without drift, and revert',
    async () => {
      const forks = fc
        .tuple(randomSchema(engine), randomEdits(4), randomEdits(4))
        .map(([base, ...edits]) => {
          const [left, right] = edits.map((each, side) =>
            applyEdits({ ...base, nextUid: 1000 * (side + 1) }, each, engine, base),
          );
          return {
            sources: {
              base: entitiesOf(base, engine),
              left: entitiesOf(left, engine),
              right: entitiesOf(right, engine),
            },
            answers: { left: answersFor(base, left, engine), right: answersFor(base, right, engine) },
          };
        })
        .filter(({ sources }) => new Set(Object.values(sources).map(String)).size === 3);
      const property = fc.asyncProperty(forks, async ({ sources, answers }) => {
        const merged = await merge(engine, sources, answers);
        fc.pre(Object.values(merged.created).every(({ status }) => status === 'created'));
        fc.pre(problemsOf(merged.config).length === 0);
        await expectBothOrdersAlike(merged);
      });
      await fc.assert(property, { ...runSettings(8), includeErrorInReport: true });
    },
    2 * HOURS,
  );
});
