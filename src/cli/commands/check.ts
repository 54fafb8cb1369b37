import type { CheckOptions } from '../../check/options';
import type { RunOptions } from '../../migrations/running/run';
import { HAZARD_KINDS } from '../../plan/hazard';
import type { CommandDefinition } from '../command';
import { EXIT } from '../exit-codes';

interface Options extends CheckOptions {
  readonly format?: 'text' | 'github';
}

export const checkCommand: CommandDefinition<Options> = {
  name: 'check',
  summary: 'find what is wrong, for CI',
  description:
    'Checks, without a database, that the entities are valid, that each change has its migration, and that no ' +
    'branches conflict. Exits with 4 if it finds an error.',
  options: [
    { flags: '--db', description: 'also find pending and edited migrations, and drift' },
    { flags: '--replay', description: 'also run each migration up, down and up in a scratch database' },
    { flags: '--scratch-url <url>', description: 'an empty database for the replay' },
    {
      flags: '--fail-on <kinds>',
      description: `fail on hazards that are not accepted: ${HAZARD_KINDS.join(', ')}, or all`,
      value: 'repeated',
    },
    { flags: '--since <revision>', description: 'judge this branch as a pull request into that revision' },
    {
      flags: '--format <name>',
      description: 'how to print findings',
      choices: ['text', 'github'],
      conflicts: ['json'],
    },
  ],
  connects: true,
  examples: [
    ['check', 'no database needed'],
    ['check --fail-on data-loss --since origin/main', 'in a pull request'],
    ['check --db', 'against production'],
  ],

  async run(context, { format, ...options }) {
    const { config, output } = context;
    const [{ checkProject }, { findingsJson, printFindings, printVerdict }, { githubAnnotation }] = await Promise.all([
      import('../../check/check-project'),
      import('../findings'),
      import('../github-annotations'),
    ]);
    const failOn = options.failOn?.flatMap((list) => list.trim().split(/\s*,\s*/));
    // Only a replay has something to wind up after a signal.
    const run: RunOptions = options.replay
      ? (await import('./migrate-run')).watching(context)
      : { onEvent: (event) => event.kind === 'connected' && output.database(event.database) };
    const { ok, findings } = await checkProject(await config(), { ...options, failOn, ...run });
    output.progress();

    if (format === 'github') for (const finding of findings) output.print(githubAnnotation(finding));
    else printFindings(findings, output);
    printVerdict(findings, output);
    return { json: { findings: findingsJson(findings, output) }, exitCode: ok ? EXIT.done : EXIT.findings };
  },
};
