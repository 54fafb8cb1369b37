import type { MigrationState, MigrationStatus } from '../../migrations/commands/status';
import type { Finding } from '../finding';

type Wording = (id: string) => Pick<Finding, 'code' | 'message' | 'hint'>;

const WORDINGS: Readonly<Record<Exclude<MigrationState, 'applied'>, Wording>> = {
  pending: (id) => ({
    code: 'migration-pending',
    message: `${id} is not applied.`,
    hint: 'Run `orm-cli migrate up`.',
  }),
  edited: (id) => ({
    code: 'migration-edited',
    message: `${id} was edited after it was applied.`,
    hint: `Restore the file, or keep the edit with \`orm-cli migrate resolve ${id} --accept-checksum\`.`,
  }),
  missing: (id) => ({
    code: 'migration-missing',
    message: `${id} is applied, but has no file.`,
    hint: 'Most likely it is on another branch. Check that out, or on a development database run `orm-cli migrate dev`.',
  }),
  'half-applied': (id) => ({
    code: 'migration-half-applied',
    message: `${id} is only partly applied.`,
    hint: 'Run `orm-cli migrate up` to resume it.',
  }),
  'half-reverted': (id) => ({
    code: 'migration-half-applied',
    message: `${id} is only partly reverted.`,
    hint: 'Run `orm-cli migrate down` to resume it.',
  }),
};

export function historyFindings(migrations: readonly MigrationStatus[]): Finding[] {
  return migrations.flatMap(({ id, state, file }) =>
    state === 'applied'
      ? []
      : {
          ...WORDINGS[state](id),
          severity: 'error',
          migration: id,
          location: file === undefined ? undefined : { file },
        },
  );
}
