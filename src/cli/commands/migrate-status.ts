import type { MigrationState, MigrationStatus } from '../../migrations/commands/status';
import type { CommandDefinition } from '../command';
import type { Output } from '../output';
import type { Style } from '../style';

const COLOURS: Readonly<Record<MigrationState, keyof Style>> = {
  applied: 'green',
  pending: 'yellow',
  'half-applied': 'red',
  'half-reverted': 'red',
  edited: 'red',
  missing: 'red',
};

export const migrateStatusCommand: CommandDefinition = {
  name: 'migrate status',
  summary: 'list the migrations, and how each stands',
  description:
    'Lists each migration as applied, pending, half-applied, half-reverted, edited or missing. It writes nothing.',
  connects: true,
  examples: [['migrate status', 'see what `migrate up` would apply']],
  async run({ config, output }) {
    const { migrationStatus } = await import('../../migrations/commands/status');
    const { database, migrations, warnings } = await migrationStatus(await config());
    output.database(database);
    print(output, migrations);
    for (const warning of warnings ?? []) output.warn(warning);
    return {
      json: {
        database,
        migrations: migrations.map((one) => ({ ...one, file: one.file && output.path(one.file) })),
        warnings: warnings?.map((warning) => output.problemJson(warning)),
      },
    };
  },
};

function print(output: Output, migrations: readonly MigrationStatus[]): void {
  if (migrations.length === 0) return output.print('There are no migrations yet.');
  const width = (key: 'id' | 'state'): number => migrations.reduce((most, one) => Math.max(most, one[key].length), 0);
  const [idWidth, stateWidth] = [width('id'), width('state')];
  for (const migration of migrations) {
    const state = output.style[COLOURS[migration.state]](migration.state.padEnd(stateWidth));
    const detail = detailOf(migration);
    output.print(`${state}  ${detail ? `${migration.id.padEnd(idWidth)}  ${output.style.dim(detail)}` : migration.id}`);
  }
  const counts = Object.keys(COLOURS).map((state) => ({
    state,
    count: migrations.filter((one) => one.state === state).length,
  }));
  output.print(`\n${counts.flatMap(({ state, count }) => (count > 0 ? `${count} ${state}` : [])).join(', ')}.`);
  if (migrations.some(({ state }) => state === 'missing'))
    output.note(
      'What is missing is most likely on another branch. On a development database, run `orm-cli migrate dev`.',
    );
}

function detailOf({ appliedAt, finishedSteps, stepInDoubt }: MigrationStatus): string | undefined {
  if (stepInDoubt !== undefined) return `step ${stepInDoubt} is running, or in doubt`;
  if (finishedSteps !== undefined) return `stopped after step ${finishedSteps}`;
  return appliedAt?.replace('T', ' ').replace('Z', ' UTC');
}
