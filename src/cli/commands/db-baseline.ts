import type { CommandDefinition } from '../command';
import { EXIT } from '../exit-codes';

export const dbBaselineCommand: CommandDefinition = {
  name: 'db:baseline',
  summary: 'adopt a database that already matches the entities',
  description:
    'Verifies that the database matches the entities, then records every migration as applied without running it. ' +
    'A project without a generated migration gets its first one. On a mismatch, nothing is written or recorded.',
  connects: true,
  examples: [
    ['db:baseline', 'adopt the database that the entities were pulled from'],
    ['db:baseline --url "$STAGING_URL"', 'adopt another copy of it'],
  ],
  async run(context) {
    const { config, output } = context;
    const [{ baseline }, { findingsJson, printFindings }, { watching }] = await Promise.all([
      import('../../check/baseline'),
      import('../findings'),
      import('./migrate-run'),
    ]);
    const { ok, database, findings, files, marked } = await baseline(await config(), watching(context));
    output.progress();
    const paths = files.map((file) => output.path(file));
    printFindings(findings, output);
    if (ok) {
      for (const path of paths) output.print(`${output.style.green('created')}  ${path}`);
      for (const id of marked) output.print(`${output.style.green('marked')}   ${id}`);
      const outcome = marked.length > 0 ? 'Every migration is recorded as applied' : 'There was nothing to record';
      output.print(`The database matches the entities. ${outcome}.`);
    } else {
      output.print('\nThe database was not adopted. Nothing was written or recorded.');
    }
    return {
      json: { database, findings: findingsJson(findings, output), files: paths, marked },
      exitCode: ok ? EXIT.done : EXIT.findings,
    };
  },
};
