import type { CommandDefinition } from '../command';
import { DEVELOPMENT, YES } from './migrate-options';

export const dbResetCommand: CommandDefinition<{ yes?: boolean; development?: string }> = {
  name: 'db:reset',
  summary: 'empty a development database, migrate it and seed it',
  description:
    'Empties a development database, applies every migration and runs the seed. It asks before rows are lost, and ' +
    'leaves what "ignore" names and what an administrator installed.',
  options: [YES, DEVELOPMENT],
  connects: true,
  examples: [
    ['db:reset', 'start over'],
    ['db:reset --yes --development shop_dev', 'mark the database shop_dev, and do not ask'],
  ],

  async run(context, { yes, development }) {
    const [{ resetDatabase }, { consenting, reportSeed }] = await Promise.all([
      import('../../dev/reset'),
      import('./dev-shared'),
    ]);
    const options = { yes, development, ...consenting(context, 'Reset anyway?') };
    const result = await resetDatabase(await context.config(), options);
    const outcome = reportSeed(context.output, result);
    context.output.print('The database is reset.');
    return outcome;
  },
};
