import { relative } from 'node:path';
import type { Config } from '../config/config';
import type { ScratchRules, Templates } from '../dialects/shared/catalog/scratch';
import { connect, withConnection } from '../dialects/shared/connection/driver';
import type { Session } from '../dialects/shared/connection/session';
import { siblingUrl } from '../dialects/shared/connection/target';
import { migrateUp } from '../migrations/commands/migrate-up';
import { sha256 } from '../migrations/files/checksum';
import { acquire } from '../migrations/running/open-run';
import { createRun, type RunOptions } from '../migrations/running/run';
import { DatabaseError } from '../support/errors';
import type { TestDatabase } from './test-database';
import { assertStillKey, templateKey, type TemplateKey } from './test-database-key';
import { datedName, isAbandoned, randomPart } from './test-database-name';

/** A session to make databases from. */
interface Server {
  readonly session: Session;
  /** Leads to that session's database. */
  readonly config: Config;
  readonly rules: ScratchRules;
  create(name: string): Promise<unknown>;
}

export async function serverTestDatabase(config: Config, options: RunOptions): Promise<TestDatabase> {
  const prefix = `orm_tmp_${await projectHash(config)}_`;
  const name = datedName(prefix);
  const server = await openServer(config);
  const { session, rules } = server;
  const drop = (): Promise<void> => withConnection(server.config, (later) => rules.drop(later, name));
  try {
    for (const old of (await rules.list(session, prefix)).filter((each) => isAbandoned(each, prefix)))
      await rules.drop(session, old).catch(() => undefined);
    const key = rules.templates && (await templateKey(config));
    if (key && rules.templates) await copyTemplate(server, rules.templates, key, name, options);
    else await server.create(name);
    if (!key?.isComplete) await migrateUp({ ...config, sibling: name }, options);
    return { url: siblingUrl(config, name, rules.socketParameter), drop };
  } catch (error) {
    await drop().catch(() => undefined);
    throw error;
  } finally {
    await session.close();
  }
}

/** On a server that CI has just started, the configured database need not exist. */
async function openServer(given: Config): Promise<Server> {
  const { scratch: rules, contents } = await given.dialect.inspector();
  try {
    const session = await connect(given);
    return { session, config: given, rules, create: (name) => rules.create(session, name).catch(explainRefusal) };
  } catch (error) {
    if (!(error instanceof DatabaseError && contents.isAbsent(error))) throw error;
    const config = { ...given, sibling: contents.lobby };
    const session = await connect(config);
    const create = (name: string): Promise<unknown> =>
      session.query(`CREATE DATABASE ${config.dialect.quoteName(name)}`).catch(explainRefusal);
    return { session, config, rules, create };
  }
}

/** Builds the template first, unless it is there. Of overlapping calls one builds, and the others wait for it. */
async function copyTemplate(
  server: Server,
  templates: Templates,
  key: TemplateKey,
  name: string,
  options: RunOptions,
): Promise<void> {
  const { session, config, rules } = server;
  const family = `orm_template_${await projectHash(config)}_`;
  const template = family + key.hash;
  const copy = (): Promise<boolean> => templates.copy(session, template, name).catch(explainRefusal);
  if (await copy()) return;

  // The lock of a history table that does not exist, so that no deploy waits for a test.
  const run = await createRun(session, { ...config, migrationTable: family }, options);
  const draft = `${family}draft_${randomPart()}`;
  try {
    await acquire(run);
    if (await copy()) return;
    // Templates of earlier migrations, and what a crash has left.
    for (const old of await rules.list(session, family)) await rules.drop(session, old);
    await server.create(draft);
    await migrateUp({ ...config, sibling: draft }, { ...options, to: key.last });
    await assertStillKey(config, key);
    await templates.publish(session, draft, template);
    if (!(await copy())) throw new DatabaseError(`the template ${template} was dropped before it could be copied.`);
  } catch (error) {
    await rules.drop(session, draft).catch(() => undefined);
    throw error;
  } finally {
    await run.runtime.lock.close();
  }
}

/** Tells a project's databases from others'. The path of the checkout is no part of it, since CI varies that. */
async function projectHash(config: Config): Promise<string> {
  const target = (await config.dialect.driver()).targetOf(config);
  const [{ user, database } = {}] = target.kind === 'server' ? target.servers : [];
  const project = [user, database, config.schema, config.migrationTable, relative(config.root, config.migrations)];
  return sha256(JSON.stringify(project)).slice(0, 12);
}

function explainRefusal(error: unknown): never {
  if (!(error instanceof DatabaseError)) throw error;
  throw new DatabaseError(`the server would not create a test database: ${error.message}`, error.server, {
    hint: 'The account must be allowed to create databases whose names start with orm_.',
  });
}
