import type { Config } from '../../config/config';
import { runningChecksums } from '../../migrations/files/checksum';
import type { MigrationFile } from '../../migrations/files/list-files';
import type { LoadedMigration } from '../../migrations/files/step';
import { locateStep } from '../../migrations/files/step-location';
import type { Finding } from '../finding';

/** A migration of the base, with the place of its file in the project. */
interface Merged extends MigrationFile {
  readonly revision: string;
}

export function editedFinding(
  { id, revision }: Merged,
  theirs: LoadedMigration,
  ours: LoadedMigration,
  { dialect }: Config,
): Finding {
  const { quoting } = dialect.capabilities;
  const merged = runningChecksums(theirs.up, quoting);
  const firstEdit = runningChecksums(ours.up, quoting).findIndex((checksum, i) => checksum !== merged[i]);
  return {
    code: 'migration-edited',
    severity: 'error',
    message: `the \`up\` of ${id} is not as ${revision} has it, so a database that has applied it will refuse the deploy.`,
    hint: `Restore its steps from ${revision}, and make the change in a new migration.`,
    migration: id,
    location: locateStep(ours, 'up', firstEdit),
  };
}

export function removedFinding({ id, revision, file }: Merged, successor: MigrationFile | undefined): Finding {
  const fate = successor ? `replaces it with ${successor.id}` : 'removes it';
  return {
    code: 'migration-missing',
    severity: 'error',
    message: `${revision} has ${id}, and this branch ${fate}. A database that has applied it will refuse the deploy.`,
    hint: `Restore it from ${revision}, with its patch if it has one, and make the change in a new migration.`,
    migration: id,
    location: { file: successor?.file ?? file },
  };
}

export function undecidedFinding(ids: readonly string[], revision: string): Finding {
  return {
    code: 'not-compared',
    severity: 'warning',
    message: `cannot tell whether this branch removed ${ids.join(', ')}, or ${revision} has moved on: this clone has no commit that both share.`,
    hint: 'Fetch the history: `git fetch --unshallow`, or `fetch-depth: 0` in actions/checkout.',
  };
}
