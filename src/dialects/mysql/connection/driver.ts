import { connect as openSocket } from 'node:net';
import { createConnection, type Connection as Client, type ConnectionOptions } from 'mysql2/promise';
import { ConfigError, DatabaseError } from '../../../support/errors';
import { checksCertificate, openFirst } from '../../shared/connection/connecting';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import { withAnswer } from '../../shared/connection/driver-answer';
import { toDatabaseError } from '../../shared/connection/driver-error';
import { isSocketPath } from '../../shared/connection/server';
import type { Session } from '../../shared/connection/session';
import { SESSION_SETTINGS } from '../settings';
import type { MysqlServer } from './servers';

export async function openMysql(servers: readonly MysqlServer[], { dialect }: DatabaseConfig): Promise<Session> {
  const { server: target, client } = await openFirst(servers, openClient);
  const session: Session = {
    dialect,
    label: target.label,
    database: target.database,
    pooled: false,
    query: (sql, params) => query(client, sql, params),
    cancel: () => cancel(target, client.threadId).catch(() => undefined),
    close: () => client.end().catch(() => client.destroy()),
  };
  try {
    await prepare(session);
    return session;
  } catch (error) {
    await session.close();
    throw error;
  }
}

async function prepare(session: Session): Promise<void> {
  const [server] = await session.query<{ version: string }>(`${SESSION_SETTINGS}; SELECT VERSION() AS version`);
  const found = /mariadb/i.test(server?.version ?? '') ? 'mariadb' : 'mysql';
  if (found !== session.dialect.name) {
    throw new ConfigError(
      `the dialect is "${session.dialect.name}", but ${session.label} is ${found} ${server?.version}.`,
      {
        hint: `Set "dialect": "${found}" in the config, or connect to another server.`,
      },
    );
  }
}

async function openClient(target: MysqlServer, encrypted: boolean): Promise<Client> {
  try {
    const client = await createConnection(clientOptions(target, encrypted));
    // A lost connection also fails the running query, or the next one.
    return client.on('error', () => undefined);
  } catch (error) {
    const failure = toDatabaseError(error);
    // mysql2 goes on to advise options of its own.
    throw new DatabaseError(
      failure.message.replace(/^(Server requested authentication .*?\.) .*/, '$1'),
      failure.server,
    );
  }
}

function clientOptions(target: MysqlServer, encrypted: boolean): ConnectionOptions {
  const { host, port, user, password, database, connectTimeout, tls } = target;
  const { mode, ...pems } = tls;
  const ssl = { ...pems, rejectUnauthorized: checksCertificate(target), verifyIdentity: mode === 'verify-full' };
  // mysql2 does not tell TLS a host that is an IP address, so the certificate would be checked against "localhost".
  const stream = (): unknown =>
    Object.assign(openSocket({ host, port, noDelay: true, keepAlive: true }), { _host: host });
  return {
    ...(isSocketPath(host) ? { socketPath: host } : { host, port, stream }),
    ...(encrypted && { ssl }),
    ...target.login,
    user,
    password,
    database,
    connectTimeout,
    charset: 'utf8mb4',
    supportBigNumbers: true,
    multipleStatements: true,
    flags: ['-LOCAL_FILES', '-IGNORE_SPACE'],
  };
}

async function query<Row>(client: Client, sql: string, params?: readonly unknown[]): Promise<Row[]> {
  try {
    const [result, fields]: [unknown, unknown[] | undefined] = await client.query(sql, params && [...params]);
    if (!Array.isArray(result)) return withAnswer([], [result, fields]);
    // A script or a CALL gives a list of results, and a list of fields, or none, for each.
    const several = fields?.some((field) => field === undefined || Array.isArray(field)) ?? true;
    return withAnswer((several ? (result.findLast(Array.isArray) ?? []) : result) as Row[], [result, fields]);
  } catch (error) {
    throw toDatabaseError(error);
  }
}

async function cancel(target: MysqlServer, threadId: number): Promise<void> {
  const { client } = await openFirst([target], openClient);
  await client.query(`KILL QUERY ${threadId}`).finally(() => client.end());
}
