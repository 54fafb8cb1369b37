import { randomBytes } from 'node:crypto';
import type { Config } from '../../config/config';
import { confined } from '../../dialects/shared/connection/confine';
import { connect, withConnection } from '../../dialects/shared/connection/driver';
import type { Session } from '../../dialects/shared/connection/session';
import { IN_MEMORY_URL } from '../../dialects/shared/connection/target';
import { describeObject, objectsOf } from '../../ingot/objects';
import { Cursor } from '../../sql/cursor';
import { ConfigError, DatabaseError, messageOf, UsageError } from '../../support/errors';

/** An empty database to run migrations in. */
export interface Scratch {
  readonly session: Session;
  /** Why it is the embedded database, though a server is configured. */
  readonly fallback?: string;
  /** Ends the session, and leaves no trace of it. */
  release(): Promise<void>;
}

const NOT_THE_REAL_ONE =
  'which a replay must not touch. Leave the name out, or give --scratch-url a database on another server.';

type Liken = (scratch: Session) => Promise<void>;

/** The database at the URL, else a temporary one on the configured server, else the embedded one. */
export async function openScratch(config: Config, url: string | undefined): Promise<Scratch> {
  if (url !== undefined) return openGiven({ ...config, url, connection: undefined });
  const { targetOf } = await config.dialect.driver();
  try {
    if (targetOf(config).kind === 'embedded') return await openInMemory(config);
  } catch (error) {
    if (!config.dialect.capabilities.embeddable || !(error instanceof ConfigError)) throw error;
    return { ...(await openInMemory(config)), fallback: error.message };
  }
  return openTemporary(config);
}

async function openInMemory(config: Config, liken?: Liken): Promise<Scratch> {
  const session = await connect({ ...config, url: IN_MEMORY_URL, connection: undefined });
  return occupy(session, config, async () => undefined, liken);
}

async function openGiven(config: Config): Promise<Scratch> {
  const session = await connect(config);
  try {
    await assertEmpty(session, config);
  } catch (error) {
    await session.close();
    throw error;
  }
  return occupy(session, config, (empty) => withConnection(config, empty));
}

async function openTemporary(config: Config): Promise<Scratch> {
  const { scratch: rules } = await config.dialect.inspector();
  const database = `orm_replay_${randomBytes(6).toString('hex')}`;
  const { real, liken, refusal } = await withConnection(config, async (server) => ({
    real: server.database,
    liken: await rules.likeness(server, config),
    refusal: await rules.create(server, database).catch(asRefusal),
  }));
  if (refusal) {
    const reason = `the server would not create a temporary database: ${refusal.message}`;
    if (config.dialect.capabilities.embeddable) return { ...(await openInMemory(config, liken)), fallback: reason };
    const hint = 'Name an empty database with --scratch-url, or use an account that may create databases.';
    throw new DatabaseError(reason, refusal.server, { hint });
  }
  const drop = (): Promise<void> =>
    withConnection(config, (server) => rules.drop(server, database)).catch((cause: unknown) => {
      const message = `the temporary database ${database} could not be dropped: ${messageOf(cause)}`;
      throw new DatabaseError(message, {}, { hint: 'Drop it by hand.', cause });
    });
  try {
    const session = await connect(config, { database });
    return await occupy(real === undefined ? session : confined(session, real, NOT_THE_REAL_ONE), config, drop, liken);
  } catch (error) {
    await drop();
    throw error;
  }
}

/** `cleanUp` runs after the session has ended, since a failed migration may have left that in any state. */
async function occupy(
  session: Session,
  config: Config,
  cleanUp: (empty: (session: Session) => Promise<void>) => Promise<void>,
  liken?: Liken,
): Promise<Scratch> {
  try {
    await liken?.(session);
    const { scratch } = await config.dialect.inspector();
    const empty = await scratch.occupy(session, config);
    return { session, release: () => session.close().then(() => cleanUp(empty)) };
  } catch (error) {
    await session.close();
    throw error;
  }
}

async function assertEmpty(session: Session, config: Config): Promise<void> {
  const { ingot, sqlObjects, unmodelled, hidden } = await (await config.dialect.inspector()).read(session, config);
  // Schemas and extensions hold no rows, and may take an administrator. The replay leaves them.
  const { quoting } = config.dialect.capabilities;
  const others = sqlObjects.filter(
    ({ up }) => !Cursor.over(up[0] ?? '', quoting).sees('create schema', 'comment on schema'),
  );
  const [held] = [
    ...objectsOf({ ...ingot, extensions: [], roles: [], grants: [], sqlObjects: others }).map(describeObject),
    ...unmodelled.map(({ description }) => description),
  ];
  if (held !== undefined) {
    throw new UsageError(`the scratch database ${session.label} is not empty: it has ${held}.`, {
      hint: 'A replay drops everything in its database. Give --scratch-url an empty one.',
    });
  }
  if (hidden.length > 0) {
    throw new UsageError(`this account cannot see all of ${session.label}, so it may not be empty.`, {
      hint: 'Give --scratch-url an account with all privileges on that database.',
    });
  }
}

function asRefusal(error: unknown): DatabaseError {
  if (error instanceof DatabaseError) return error;
  throw error;
}
