import type { BaselineOptions, BaselineResult } from '../../check/baseline';
import type { CommandDefinition } from '../command';
import { EXIT } from '../exit-codes';

export const dbBaselineCommand: CommandDefinition<Pick<BaselineOptions, 'asIs'>> = {
  name: 'db:baseline',
  summary: 'adopt an existing database',
  description:
    'Verifies that the database matches the entities, then records every migration as applied without running it. ' +
    'One that matches only the baseline is adopted up to there. A project without a generated migration gets its ' +
    'first one. On a mismatch, nothing is written or recorded.',
  options: [{ flags: '--as-is', description: 'take the database as the truth, and record how the entities differ' }],
  connects: true,
  examples: [
    ['db:baseline', 'adopt the database that the entities were pulled from'],
    ['db:baseline --as-is', 'adopt one that does not quite match them'],
    ['db:baseline --url "$STAGING_URL"', 'adopt another copy of it'],
  ],
  async run(context, { asIs }) {
    const { output } = context;
    const [{ baseline }, { findingsJson, printFindings }, { printRefusal }, { watching }] = await Promise.all([
      import('../../check/baseline'),
      import('../findings'),
      import('../baseline-refusal'),
      import('./migrate-run'),
    ]);
    const config = await context.config();
    const result = await baseline(config, { ...watching(context), asIs });
    const { ok, database, findings, files, marked, pending, knownDifferences } = result;
    output.progress();
    const paths = files.map((file) => output.path(file));
    if (ok) {
      printFindings(findings, output);
      for (const path of paths) output.print(`${output.style.green('created')}  ${path}`);
      for (const id of marked) output.print(`${output.style.green('marked')}   ${id}`);
      output.print(outcomeOf(result));
    } else {
      printRefusal(findings, config, output, asIs);
    }
    return {
      json: { database, findings: findingsJson(findings, output), files: paths, marked, pending, knownDifferences },
      exitCode: ok ? EXIT.done : EXIT.findings,
    };
  },
};

function outcomeOf({ marked, pending, knownDifferences: count }: BaselineResult): string {
  if (pending.length > 0) {
    const later = pending.length === 1 ? 'the later migration' : `the ${pending.length} later migrations`;
    return `The database matches the baseline, and is adopted up to there. \`orm-cli migrate up\` runs ${later}.`;
  }
  const but = count > 0 ? `, but for ${count} known difference${count > 1 ? 's' : ''}` : '';
  const recorded = marked.length > 0 ? 'Every migration is recorded as applied' : 'There was nothing to record';
  return `The database matches the entities${but}. ${recorded}.`;
}
