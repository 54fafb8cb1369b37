import fc from 'fast-check';
import { createDatabase, createReference, describeEngines } from '../support';
import { runSettings } from './edits';
import { play, writtenChanges } from './play';

const HOURS = 3_600_000;

describeEngines('several random edits at once', (engine) => {
  test(
    'keep the rows and give a fresh catalog, in both directions',
    async () => {
      const databases = [await createDatabase(engine), await createReference(engine)];
      const property = fc.asyncProperty(
        writtenChanges(engine, { access: engine === 'postgres' }),
        fc.boolean(),
        fc.nat(),
        (...args) => play(databases, ...args),
      );
      await fc.assert(property, { ...runSettings(30), includeErrorInReport: true });
    },
    2 * HOURS,
  );
});
