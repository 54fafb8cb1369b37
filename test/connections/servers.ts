import { chmodSync, chownSync, readdirSync, existsSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createFolder, onCleanup, openPlainSession } from '../support';
import { mariadb } from '../support/servers/mysql.mjs';
import { findBinaries, freePort, isRoot, run, serve } from '../support/servers/process.mjs';

// These tests need servers with settings of their own, so they start them. Each is skipped without its binary.
const DEBIAN = '/usr/lib/postgresql';
const debianFolders = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];

export const [POSTGRES_BINARY] = findBinaries('postgres', debianFolders);
export const [PGBOUNCER] = findBinaries('pgbouncer', ['/usr/sbin']);
export const MARIADB_BINARY = await mariadb.find();
export const [GALERA] = findBinaries('libgalera_smm.so', ['/usr/lib/galera', '/usr/lib64/galera']);

export const given = (...needs: unknown[]) => (needs.every(Boolean) ? describe : describe.skip);

// Neither PostgreSQL nor PgBouncer runs as root.
const NOBODY = isRoot ? { uid: 65534, gid: 65534 } : {};

function serverFolder() {
  const cwd = createFolder();
  if (isRoot) chownSync(cwd, NOBODY.uid, NOBODY.gid);
  return { cwd, ...NOBODY };
}

/** An authority, a certificate of its for 127.0.0.1 alone, and an authority that signed nothing. */
async function makeCertificates(options) {
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-days', '2'];
  const make = (name: string, ...more: string[]) =>
    run(
      'openssl',
      ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-keyout', `${name}.key`, '-out', `${name}.pem`, ...more],
      options,
    );
  await make('ca');
  await make('stranger');
  await make('server', '-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'subjectAltName=IP:127.0.0.1');
  chmodSync(join(options.cwd, 'server.key'), 0o600);
}

async function started(engine, url: string, binary: string, args: string[], options) {
  const probe = async () => (await openPlainSession(engine, url)).close();
  onCleanup(await serve(binary, args, { probe, ...options }));
}

/** With TLS, a socket and few lock slots. Every account but `postgres` needs its password. */
export async function startPostgres() {
  const options = serverFolder();
  const folder = options.cwd;
  await makeCertificates(options);
  await run(
    join(dirname(realpathSync(POSTGRES_BINARY)), 'initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '-N'],
    options,
  );
  writeFileSync(
    join(folder, 'data/pg_hba.conf'),
    'local all all trust\nhost all postgres all trust\nhost all all all scram-sha-256\n',
  );
  const port = await freePort();
  const settings = [
    'ssl=on',
    `ssl_cert_file=${folder}/server.pem`,
    `ssl_key_file=${folder}/server.key`,
    'max_locks_per_transaction=10',
    'max_connections=10',
    'password_encryption=scram-sha-256',
  ];
  const args = [
    '-D',
    'data',
    '-F',
    '-h',
    '127.0.0.1',
    '-p',
    String(port),
    '-k',
    folder,
    ...settings.flatMap((one) => ['-c', one]),
  ];
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  await started('postgres', url, POSTGRES_BINARY, args, { ...options, stopSignal: 'SIGQUIT' });
  return { url, port, folder, socket: folder };
}

/** With TLS and a socket; a cluster of one where Galera is installed. */
export async function startMariadb() {
  const folder = createFolder();
  await makeCertificates({ cwd: folder });
  const common = ['--no-defaults', `--datadir=${folder}/data`, ...(isRoot ? ['--user=root'] : [])];
  await run('mariadb-install-db', [...common, '--auth-root-authentication-method=normal', '--skip-test-db']);
  const [port, socket] = [await freePort(), join(folder, 'socket')];
  const galera = [
    '--wsrep-on',
    `--wsrep-provider=${GALERA}`,
    '--wsrep-cluster-address=gcomm://',
    '--wsrep-node-address=127.0.0.1',
    `--wsrep-provider-options=gmcast.listen_addr=tcp://127.0.0.1:${await freePort()};gcache.size=1M`,
    '--binlog-format=ROW',
  ];
  const tls = [`--ssl-cert=${folder}/server.pem`, `--ssl-key=${folder}/server.key`];
  const args = [
    ...common,
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    `--socket=${socket}`,
    ...tls,
    ...(GALERA ? galera : []),
  ];
  const url = `mysql://root@127.0.0.1:${port}/mysql`;
  await started('mariadb', url, MARIADB_BINARY, args, { stopSignal: 'SIGKILL' });
  return { url, port, folder, socket };
}

/** PgBouncer in transaction mode, in front of one database. */
export async function startPgBouncer(databaseUrl: string, poolSize: number, ...settings: string[]) {
  const options = serverFolder();
  const { hostname, port: serverPort, username, password, pathname } = new URL(databaseUrl);
  const port = await freePort();
  const server = `host=${hostname} port=${serverPort} dbname=${pathname.slice(1)} user=${username}${password && ` password=${password}`}`;
  const lines = [
    '[databases]',
    `app = ${server}`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = any',
    'pool_mode = transaction',
    `default_pool_size = ${poolSize}`,
    'server_round_robin = 1',
    ...settings,
  ];
  writeFileSync(join(options.cwd, 'pgbouncer.ini'), lines.join('\n'));
  const url = `postgres://${username}@127.0.0.1:${port}/app`;
  await started('postgres', url, PGBOUNCER, ['pgbouncer.ini'], { ...options, stopSignal: 'SIGKILL' });
  return url;
}
