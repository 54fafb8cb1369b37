import fc from 'fast-check';
import { rendererFor } from '../../src/dialects/shared/ddl/renderer';
import { loadSchema } from '../../src/entities/load-schema';
import { differences } from '../../src/ingot/difference';
import { applyChanges } from '../../src/plan/apply';
import { planChanges } from '../../src/plan/planner';
import { ALL_ENGINES, createOfflineProject } from '../support';
import { runSettings } from './edits';
import { writtenChanges } from './play';

test.each(ALL_ENGINES)(
  'planned changes give the new ingot, and their inverses the old one (%s)',
  async (engine) => {
    const project = createOfflineProject(engine);
    const config = await project.config();
    const rules = await rendererFor(config);
    const ingotOf = async (source) => {
      project.entities(source);
      return (await loadSchema(config)).ingot;
    };

    const property = fc.asyncProperty(writtenChanges(engine), fc.boolean(), async (change, online) => {
      const [before, after] = [await ingotOf(change.before), await ingotOf(change.after)];
      const plan = await planChanges(before, after, { rules, answers: change.answers, online });
      const reached = applyChanges(before, plan.up, rules.capabilities);
      expect(differences(after, reached)).toEqual([]);

      // A dropped column may have to come back nullable.
      const dropped = new Set(plan.up.flatMap(({ kind, column }) => (kind === 'dropColumn' ? [column.name] : [])));
      const loosened = ({ expected, found }) =>
        dropped.has(found?.definition.name) && {
          ...found,
          definition: { ...found.definition, nullable: expected.definition.nullable },
        };
      const left = differences(before, applyChanges(reached, plan.down(), rules.capabilities));
      expect(left.map(loosened)).toEqual(left.map(({ expected }) => expected));
    });
    await fc.assert(property, { ...runSettings(100), includeErrorInReport: true });
  },
  3_600_000,
);
