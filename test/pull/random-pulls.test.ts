import fc from 'fast-check';
import { Trial } from '../changes/trial';
import { runSettings } from '../property/edits';
import { writtenChanges } from '../property/play';
import { createDatabase, describeEngines, Project } from '../support';
import { entityFiles, pull } from './helpers';

const HOUR = 3_600_000;

describeEngines('pulling a randomly edited schema', (engine) => {
  test(
    'leaves no difference, over entities that were written or pulled before the edits',
    async () => {
      const db = await createDatabase(engine);
      const property = fc.asyncProperty(writtenChanges(engine), fc.boolean(), async ({ before, after }, isPulled) => {
        const project = new Project(engine, db).scaffold();
        if (isPulled) {
          await Trial.of(db, before);
          await pull(project);
        } else project.entities(before);
        await Trial.of(db, after);
        await pull(project).catch((error) => {
          throw new Error([error.message, ...Object.values(entityFiles(project))].join('\n'));
        });
      });
      await fc.assert(property, { ...runSettings(8), includeErrorInReport: true });
    },
    HOUR,
  );
});
