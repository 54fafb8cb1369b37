import { realpathSync } from 'node:fs';
import type { Config } from '../config/config';
import type { Catalog } from '../dialects/shared/catalog/catalog';
import type { Connection } from '../dialects/shared/connection/connection';
import { withConnection } from '../dialects/shared/connection/driver';
import { describeDifference } from '../drift/describe-difference';
import type { Difference } from '../ingot/difference';
import { same } from '../ingot/equality';
import { KINDS } from '../ingot/kinds';
import { lift } from '../ingot/lift';
import { objectsOf } from '../ingot/objects';
import { EntityError, UsageError, type Problem } from '../support/errors';
import { editable } from './beside-typeorm';
import { compare } from './compare';
import { destinationOf, type Destination } from './destination';
import { untouchedExample } from './example';
import { FileChanges, type PulledFile } from './file-changes';
import { planEdits } from './plan-edits';
import { readDatabase } from './read-database';
import type { Edits } from './situation';
import { surveyEntities, type Survey } from './survey';

export interface PullOptions {
  /** The folder for new entities, from the working folder. Default: `entities`, or where the config looks for them. */
  readonly out?: string;
  /** Stops the pull, which then leaves every file as it was. */
  readonly signal?: AbortSignal;
  readonly onConnect?: (database: string) => void;
}

export interface PullResult {
  /** Names the database, without its password. */
  readonly database: string;
  readonly fileChanges: readonly PulledFile[];
  /** Whatever the database has and the entities do not say, or the other way round, by name. */
  readonly notPulled: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** An edit can bring a further difference to light: without its foreign key, a backing index needs declaring. */
const MAX_PASSES = 4;

/** Makes the entities say what the database has. It only reads the database, and changes all the files or none. */
export async function pullEntities(config: Config, options: PullOptions = {}): Promise<PullResult> {
  const destination = destinationOf(config, options.out);
  const pull = async (connection: Connection, ofUrl: readonly Problem[]): Promise<PullResult> => {
    options.onConnect?.(connection.label);
    const files = new FileChanges();
    try {
      const { notPulled, warnings } = await reconcile(connection, config, destination, files, options.signal);
      return { database: connection.label, fileChanges: files.list(), notPulled, warnings: [...ofUrl, ...warnings] };
    } catch (error) {
      files.undo();
      throw error;
    }
  };
  return withConnection(config, pull, { signal: options.signal });
}

/** Writes, loads what it wrote, and compares that with the database, until nothing is left that an edit would mend. */
async function reconcile(
  connection: Connection,
  given: Config,
  destination: Destination,
  files: FileChanges,
  signal: AbortSignal | undefined,
): Promise<Pick<PullResult, 'notPulled' | 'warnings'>> {
  const example = destination.isConfigured ? untouchedExample(given) : undefined;
  if (example) files.remove(example);
  let survey = await surveyEntities(given, destination);
  const config = { ...given, ignore: [...given.ignore, ...survey.unmanaged] };
  const catalog = await readDatabase(connection, config, survey);
  if (objectsOf({ ...catalog.ingot, roles: [] }).length === 0) {
    files.undo();
    return {
      notPulled: unreadable(catalog),
      warnings: [{ message: 'the database is empty, so no file was changed.' }],
    };
  }
  const warnings = destination.isConfigured ? [] : [notConfigured(destination)];
  const make = async (edits: Edits): Promise<void> => {
    for (const [path, text] of edits.files) {
      if (text.trim() === '') files.remove(path);
      else files.write(path, text);
    }
    warnings.push(...edits.notes);
    survey = await surveyEntities(given, destination);
    assertSeen(files.list(), survey);
  };
  const situation = { dialect: config.dialect, destination, database: catalog.ingot };
  // Once such an SQL object is gone, what it made is pulled like anything else that only the database has.
  const { moved } = await lift(survey.ingot, catalog.ingot, config.dialect);
  if (moved.length > 0) await make(await planEdits({ ...situation, survey, differences: [], moved }));

  let differences = await compare(connection, config, survey.ingot, catalog);
  for (let pass = 0; pass < MAX_PASSES && differences.length > 0; pass++) {
    const edits = await planEdits({ ...situation, survey, differences: editable(differences, survey) });
    if (edits.files.size === 0) break;
    await make(edits);
    const previous = differences;
    differences = await compare(connection, config, survey.ingot, catalog);
    if (same(differences, previous)) break;
  }
  await throwIfStopped(signal);
  const errors = survey.errors();
  if (errors.length > 0) throw new EntityError(errors, { hint: INVALID });
  const left = differences.map((difference) => leftOver(difference, survey, config));
  return { notPulled: [...unreadable(catalog), ...left], warnings };
}

const INVALID =
  'The entities would have these errors after the pull, so no file was changed. Mend them, or list the objects under "ignore" in the config.';

function assertSeen(changes: readonly PulledFile[], { fileOf }: Survey): void {
  const seen = new Set(fileOf.values());
  const unseen = changes.find(({ path, action }) => action === 'created' && !seen.has(realpathSync.native(path)));
  if (!unseen) return;
  const hint = 'No file was changed. Name another folder with --out, or correct the patterns.';
  throw new UsageError('"entities" in the config leaves this new file out.', { location: { file: unseen.path }, hint });
}

// A signal is delivered only between turns of the event loop, and writing takes none.
async function throwIfStopped(signal: AbortSignal | undefined): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  if (signal?.aborted) throw new UsageError('the pull was interrupted. No file was changed.');
}

function unreadable({ unmodelled, supplied, hidden, otherRoles }: Catalog): Problem[] {
  const doubtful = supplied
    .filter((object) => object.supplied === 'perhaps')
    .map(({ name }) => `${name}, which may be the work of the server or an extension`);
  const unseen = hidden.map((kind) => `any ${KINDS[kind].label} that this account may not see`);
  const privileges = `the privileges of ${otherRoles.join(', ')}. To manage a role's, add it to "roles" in the config`;
  return [...unmodelled, ...doubtful, ...unseen, ...(otherRoles.length > 0 ? [privileges] : [])].map((message) => ({
    message,
  }));
}

function leftOver(difference: Difference, survey: Survey, config: Config): Problem {
  const { kind, subject, expected, found } = describeDifference(difference, config);
  const messages = {
    missing: `${subject} is not in the database. Remove it by hand.`,
    extra: `${subject}${found ? ` (${found})` : ''} is only in the database. Add it by hand.`,
    changed: `${subject} is ${found} in the database, but ${expected} here. Change it by hand.`,
  };
  return { message: messages[kind], location: survey.locate(survey.originOf(difference.key)) };
}

function notConfigured({ folder }: Destination): Problem {
  const message = 'the config does not read its entities from this folder. Add it to "entities" to have them managed.';
  return { message, location: { file: folder } };
}
