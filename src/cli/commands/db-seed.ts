import type { CommandDefinition } from '../command';

export const dbSeedCommand: CommandDefinition = {
  name: 'db:seed',
  summary: "run the config's seed",
  description: 'Runs the module that "seed" names in the config, in one transaction.',
  connects: true,
  examples: [['db:seed', 'add its rows to the database']],

  async run(context) {
    const [{ seedDatabase }, { watching }, { reportSeed }] = await Promise.all([
      import('../../dev/seed'),
      import('./migrate-run'),
      import('./dev-shared'),
    ]);
    return reportSeed(context.output, await seedDatabase(await context.config(), watching(context)));
  },
};
