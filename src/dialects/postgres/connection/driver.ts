import { isIP, connect as openSocket } from 'node:net';
import { Client, type ClientConfig, type QueryResult } from 'pg';
import { DatabaseError } from '../../../support/errors';
import { checksCertificate, openFirst, UnsuitableServer } from '../../shared/connection/connecting';
import type { DatabaseConfig } from '../../shared/connection/database-config';
import { withAnswer } from '../../shared/connection/driver-answer';
import { toDatabaseError } from '../../shared/connection/driver-error';
import { isSocketPath } from '../../shared/connection/server';
import type { Session } from '../../shared/connection/session';
import { guardLogin } from './authentication';
import { searchPath } from './search-path';
import type { PostgresServer, SessionKind } from './servers';

/** What the server, or a pooler in its place, hands out for cancelling. */
interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}

const CANCEL_REQUEST = 80_877_102;

export async function openPostgres(
  servers: readonly PostgresServer[],
  { dialect, schema }: DatabaseConfig,
): Promise<Session> {
  const { server: target, client } = await openFirst(servers, (server, encrypted) =>
    openClient(server, encrypted, schema),
  );
  const key = client as Client & BackendKey;
  const { query, close } = queryOn(client);
  try {
    const [server] = await query<{ pid: number; path: string }>(
      `SELECT pg_backend_pid() AS pid, current_setting('search_path') AS path`,
    );
    if (schema !== undefined && firstSchemaOf(server?.path ?? '') !== schema) throw schemaIgnored(target, schema);
    // A pooler makes up the process id that it announces.
    const pooled = server?.pid !== key.processID;
    return {
      dialect,
      label: target.label,
      database: target.database,
      pooled,
      query,
      close,
      cancel: () => cancel(target, key),
    };
  } catch (error) {
    await close();
    throw error;
  }
}

async function openClient(target: PostgresServer, encrypted: boolean, schema: string | undefined): Promise<Client> {
  const config = clientConfig(target, encrypted, schema);
  const { user, database, options } = config;
  // pg's own start-up message has no room for a zone, and fills its gaps from the environment.
  const getStartupConf = (): object => ({ user, database, ...(options && { options }), ...target.startup });
  const client = Object.assign(new Client(config), { getStartupConf });
  // A lost connection also fails the running query, or the next one.
  client.on('error', () => undefined);
  guardLogin(client, target, encrypted);
  try {
    await client.connect();
    await assertKind(client, target.wanted);
    return client;
  } catch (error) {
    client.connection.stream.destroy();
    throw error instanceof UnsuitableServer ? error : toDatabaseError(error);
  }
}

async function assertKind(client: Client, wanted: SessionKind): Promise<void> {
  if (wanted === 'any') return;
  const { rows } = await client.query<Record<string, SessionKind>>(
    `SELECT CASE WHEN pg_catalog.pg_is_in_recovery() THEN 'standby' ELSE 'primary' END AS role,
       CASE pg_catalog.current_setting('transaction_read_only') WHEN 'on' THEN 'read-only' ELSE 'read-write' END AS access`,
  );
  const found = Object.values(rows[0] ?? {});
  if (!found.includes(wanted)) {
    throw new UnsuitableServer(`it is ${found.join(' and ')}, but target_session_attrs asks for ${wanted}`);
  }
}

function clientConfig(target: PostgresServer, encrypted: boolean, schema: string | undefined): ClientConfig {
  const { host, name, port, user, password, database } = target;
  const { mode, ...tls } = target.tls;
  // Sent at start-up, the path survives RESET, and cannot leak into a pooled session as a SET would.
  const path = schema === undefined ? undefined : `-c search_path=${searchPath(schema).replace(/[\\\s]/g, '\\$&')}`;
  return {
    host,
    port,
    user,
    // Given none, pg would look for one by rules of its own.
    password: () => password ?? Promise.reject(new Error('the server asks for a password, and none is given')),
    database,
    options: [target.options, path].filter(Boolean).join(' '),
    connectionTimeoutMillis: target.connectTimeout,
    pipeline: true,
    keepAlive: target.keepAliveAfter !== undefined,
    keepAliveInitialDelayMillis: target.keepAliveAfter,
    enableChannelBinding: encrypted && target.channelBinding !== 'disable',
    sslnegotiation: target.negotiation,
    ssl: encrypted && {
      ...tls,
      ...(isIP(name) ? { host: name } : { servername: name }),
      rejectUnauthorized: checksCertificate(target),
      ...(mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
    },
  };
}

function queryOn(client: Client): Pick<Session, 'query' | 'close'> {
  let unanswered = 0;
  return {
    async query<Row>(sql: string, params?: readonly unknown[]) {
      // Queries that are sent together leave in one packet.
      const { stream } = client.connection;
      stream.cork();
      process.nextTick(() => stream.uncork());
      unanswered++;
      try {
        const result: QueryResult | QueryResult[] = await client.query(sql, params && [...params]);
        return withAnswer(((Array.isArray(result) ? result.at(-1) : result)?.rows ?? []) as Row[], result);
      } catch (error) {
        throw toDatabaseError(error);
      } finally {
        unanswered--;
      }
    },
    // `end` would wait for an answer that may never come.
    close: async () => (unanswered > 0 ? void client.connection.stream.destroy() : client.end()),
  };
}

// The protocol's own request needs no free connection slot, and a pooler passes it on.
function cancel({ host, port, connectTimeout }: PostgresServer, { processID, secretKey }: BackendKey): Promise<void> {
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, i) => request.writeInt32BE(word, 4 * i));
  const socket = isSocketPath(host) ? openSocket(`${host}/.s.PGSQL.${port}`) : openSocket(port, host);
  socket.setTimeout(connectTimeout, () => socket.destroy());
  socket.on('error', () => undefined).resume();
  socket.write(request);
  return new Promise((resolve) => socket.on('close', () => resolve()));
}

function firstSchemaOf(path: string): string | undefined {
  const [, quoted, bare] = /^(?:"((?:[^"]|"")*)"|([^,\s]+))/.exec(path) ?? [];
  return quoted?.replaceAll('""', '"') ?? bare;
}

function schemaIgnored({ label }: PostgresServer, schema: string): DatabaseError {
  const hint = 'A pooler cannot keep the "schema" setting. Connect to the server directly.';
  return new DatabaseError(`${label} ignored the request to work in the schema "${schema}".`, {}, { hint });
}
