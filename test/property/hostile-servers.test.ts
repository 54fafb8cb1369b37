import fc from 'fast-check';
import { createDatabase, createReference, describeEngines, ALL_ENGINES, onCleanup } from '../support';
import { givenUrl, startServers } from '../support/servers/index.mjs';
import { runSettings } from './edits';
import { play, writtenChanges } from './play';

const HOUR = 3_600_000;

// The two servers must come from one binary, and that of a given server is not at hand.
const engines = ALL_ENGINES.filter((engine) => !givenUrl(engine));

describeEngines(
  'random edits on a server whose settings are all hostile',
  (engine) => {
    test(
      'give what they give on a server with the defaults',
      async () => {
        const { urls, stop } = await startServers([engine], { hostile: true });
        onCleanup(stop);
        const databases = [await createDatabase(engine, { server: urls[engine] }), await createReference(engine)];
        const property = fc.asyncProperty(writtenChanges(engine), fc.boolean(), fc.nat(), (...args) =>
          play(databases, ...args),
        );
        await fc.assert(property, { ...runSettings(8), includeErrorInReport: true });
      },
      HOUR,
    );
  },
  engines,
);
