import type { Config } from '../../config/config';
import { describeDifference, type DifferenceKind } from '../../drift/describe-difference';
import type { Difference } from '../../ingot/difference';
import type { MigrationFile } from '../../migrations/files/list-files';
import { type LoadedMigration, textOf } from '../../migrations/files/step';
import { locateStep } from '../../migrations/files/step-location';
import { namesIn } from '../../sql/names';
import { DatabaseError, type OrmError, type SourceLocation } from '../../support/errors';
import type { Finding } from '../finding';

export type Pass = 'up' | 'down' | 'second up';

type Sentences = Readonly<Record<DifferenceKind, (subject: string) => string>>;

const SENTENCES: Readonly<Record<Pass, Sentences>> = {
  up: {
    missing: (subject) => `leaves no ${subject}, though its patch has one`,
    extra: (subject) => `leaves ${subject}, which its patch does not have`,
    changed: (subject) => `leaves ${subject} other than its patch has it`,
  },
  down: {
    missing: (subject) => `does not bring back ${subject}`,
    extra: (subject) => `leaves ${subject} behind`,
    changed: (subject) => `does not restore ${subject}`,
  },
  'second up': {
    missing: (subject) => `leaves no ${subject}, though the first did`,
    extra: (subject) => `leaves ${subject}, though the first did not`,
    changed: (subject) => `leaves ${subject} other than the first did`,
  },
};

const HINTS: Readonly<Record<Pass, string>> = {
  up: 'Correct its steps. If it is not applied anywhere, you can also delete it with its patch and generate it again.',
  down: 'Make `down` undo all that `up` does. Editing `down` does not change the checksum.',
  'second up': 'Make `down` undo all that `up` does, the rows that it writes included.',
};

export function replayFinding(difference: Difference, migration: LoadedMigration, pass: Pass, config: Config): Finding {
  const { id } = migration;
  const { kind, subject, ...details } = describeDifference(difference, config);
  return {
    code: pass === 'down' ? 'replay-down-differs' : 'replay-up-differs',
    severity: 'error',
    message: `the ${pass} of ${id} ${SENTENCES[pass][kind](subject)}.`,
    hint: HINTS[pass],
    migration: id,
    location: stepAbout(difference, migration, pass, config),
    ...details,
  };
}

/** The last step of the pass that names the object. A down may have none, and then it is the step that it should undo. */
function stepAbout(
  { expected, found }: Difference,
  migration: LoadedMigration,
  pass: Pass,
  config: Config,
): SourceLocation {
  const { quoting } = config.dialect.capabilities;
  const name = (expected ?? found)?.definition.name.toLowerCase() ?? '';
  for (const direction of pass === 'down' ? (['down', 'up'] as const) : (['up'] as const)) {
    const index = migration[direction].findLastIndex((step) => namesIn(textOf(step), quoting).has(name));
    if (index >= 0) return locateStep(migration, direction, index);
  }
  return { file: migration.file };
}

/** A hand-written migration claims nothing, so this is no fault of its own. But `check --db` will find it. */
export function unclaimedFinding(difference: Difference, migration: LoadedMigration, config: Config): Finding {
  const { kind, subject } = describeDifference(difference, config);
  const verb = { missing: 'drops', extra: 'creates', changed: 'changes' }[kind];
  return {
    ...replayFinding(difference, migration, 'up', config),
    severity: 'warning',
    message: `${migration.id} ${verb} ${subject}, and no patch records that.`,
    hint: 'Make the entities match and run `orm-cli migration:create --state-only`, or list it under "ignore" in the config.',
  };
}

/** No privilege, no such feature, and no file of an extension. */
const LACKS_OF_A_SERVER = new Set(['42501', '0A000', '58P01']);

function failureHint({ cause }: OrmError, pass: Pass): string {
  if (pass !== 'up') return HINTS[pass];
  return cause instanceof DatabaseError && LACKS_OF_A_SERVER.has(cause.server.sqlState ?? '')
    ? 'If it runs on your own database, give --scratch-url one with the same extensions, schemas and privileges.'
    : 'It must run on a database that holds only what the migrations before it made.';
}

export function failureFinding(error: OrmError, { id, file }: MigrationFile, pass: Pass): Finding {
  return {
    code: 'replay-failed',
    severity: 'error',
    message: `${pass === 'second up' ? 'after its down' : 'in the replay'}, ${error.message}`,
    hint: failureHint(error, pass),
    migration: id,
    location: error.location ?? { file },
  };
}
