import { connect as openSocket } from 'node:net';
import { Client, type ClientConfig, type QueryResult } from 'pg';
import type { Config } from '../../config/config';
import { isSocketPath, type ServerTarget } from '../../config/database-target';
import { DatabaseError } from '../../support/errors';
import { checksCertificate, openWithTls } from '../connecting';
import { toDatabaseError } from '../driver-error';
import type { Session } from '../session';
import { searchPath } from './search-path';

/** What the server, or a pooler in its place, hands out for cancelling. */
interface BackendKey {
  readonly processID: number;
  readonly secretKey: number;
}

const CANCEL_REQUEST = 80_877_102;

export async function openPostgres(target: ServerTarget, { schema }: Config): Promise<Session> {
  const client = await openWithTls(target, (encrypted) => openClient(clientConfig(target, encrypted, schema)));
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
      dialect: 'postgres',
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

async function openClient(config: ClientConfig): Promise<Client> {
  const client = new Client(config);
  // A lost connection also fails the running query, or the next one.
  client.on('error', () => undefined);
  try {
    await client.connect();
    return client;
  } catch (error) {
    client.connection.stream.destroy();
    throw toDatabaseError(error);
  }
}

function clientConfig(target: ServerTarget, encrypted: boolean, schema: string | undefined): ClientConfig {
  const { user, password, database, tls } = target;
  const [, folder, socketPort] = /^(\/.*)\/\.s\.PGSQL\.(\d+)$/.exec(target.host) ?? [];
  // Sent at start-up, the path survives RESET, and cannot leak into a pooled session as a SET would.
  const path = schema === undefined ? undefined : `-c search_path=${searchPath(schema).replace(/[\\\s]/g, '\\$&')}`;
  return {
    host: folder ?? target.host,
    port: Number(socketPort ?? target.port),
    user,
    password,
    database,
    options: [target.options, path].filter(Boolean).join(' '),
    fallback_application_name: 'orm-cli',
    connectionTimeoutMillis: target.connectTimeout,
    pipeline: true,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
    ssl: encrypted && {
      ca: tls.ca,
      cert: tls.cert,
      key: tls.key,
      rejectUnauthorized: checksCertificate(target),
      ...(tls.mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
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
        return ((Array.isArray(result) ? result.at(-1) : result)?.rows ?? []) as Row[];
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
function cancel({ host, port, connectTimeout }: ServerTarget, { processID, secretKey }: BackendKey): Promise<void> {
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, i) => request.writeInt32BE(word, 4 * i));
  const path = host.includes('.s.PGSQL.') ? host : `${host}/.s.PGSQL.${port}`;
  const socket = isSocketPath(host) ? openSocket(path) : openSocket(port, host);
  socket.setTimeout(connectTimeout, () => socket.destroy());
  socket.on('error', () => undefined).resume();
  socket.write(request);
  return new Promise((resolve) => socket.on('close', () => resolve()));
}

function firstSchemaOf(path: string): string | undefined {
  const [, quoted, bare] = /^(?:"((?:[^"]|"")*)"|([^,\s]+))/.exec(path) ?? [];
  return quoted?.replaceAll('""', '"') ?? bare;
}

function schemaIgnored({ label }: ServerTarget, schema: string): DatabaseError {
  const hint = 'A pooler cannot keep the "schema" setting. Connect to the server directly.';
  return new DatabaseError(`${label} ignored the request to work in the schema "${schema}".`, {}, { hint });
}
