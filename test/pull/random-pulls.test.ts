import fc from 'fast-check';
import { expectSameCatalog, Trial } from '../changes/trial';
import { runSettings } from '../property/edits';
import { catalogOf, writtenChanges } from '../property/play';
import { createDatabase, createReference, describeEngines, Project } from '../support';
import { entityFiles, pull } from './helpers';

const HOUR = 3_600_000;

describeEngines('pulling a randomly edited schema', (engine) => {
  test(
    'gives entities that build its like, over entities that were written or pulled before the edits',
    async () => {
      const [db, spare] = [await createDatabase(engine), await createReference(engine)];
      const property = fc.asyncProperty(writtenChanges(engine), fc.boolean(), async ({ before, after }, isPulled) => {
        const project = new Project(engine, db).scaffold();
        if (isPulled) {
          await Trial.of(db, before);
          await pull(project);
        } else project.entities(before);
        await Trial.of(db, after);
        try {
          await pull(project);
          await Trial.copyOf(project, spare);
          expectSameCatalog(await catalogOf(spare), await catalogOf(db), 'after the pull');
        } catch (error) {
          throw new Error([error.message, ...Object.values(entityFiles(project))].join('\n'), { cause: error });
        }
      });
      await fc.assert(property, { ...runSettings(8), includeErrorInReport: true });
    },
    HOUR,
  );
});
