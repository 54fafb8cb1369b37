import { dirname, join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { HOSTILE_MARIADB, HOSTILE_MYSQL } from './hostile.mjs';
import { findBinaries, freePort, isRoot, run, serve } from './process.mjs';

const FOLDERS = ['/usr/sbin', '/usr/libexec', '/usr/local/mysql/bin'];

export const mariadb = {
  label: 'MariaDB',
  remedy: 'install it (`apt install mariadb-server`, `brew install mariadb`)',
  find: async () => findBinaries('mariadbd', FOLDERS)[0],
  async start(binary, folder, { hostile }) {
    const data = join(folder, 'mariadb');
    const name = 'mariadb-install-db';
    const install = findBinaries(name, [dirname(binary), join(dirname(binary), '../scripts')]).at(-1) ?? name;
    await run(install, [...commonFlags(data), '--auth-root-authentication-method=normal', '--skip-test-db']);
    // Lax on purpose: orm-cli must bring its own strictness.
    return start(binary, data, ['--sql-mode='], hostile && HOSTILE_MARIADB);
  },
};

export const mysql = {
  label: 'MySQL',
  remedy: 'install it (`apt install mysql-server` on Ubuntu, `brew install mysql`)',
  async find() {
    for (const binary of findBinaries('mysqld', FOLDERS)) {
      // MariaDB answers to this name too.
      if (!(await run(binary, ['--version'])).stdout.includes('MariaDB')) return binary;
    }
    return undefined;
  },
  async start(binary, folder, { hostile }) {
    const data = join(folder, 'mysql');
    await run(binary, [...commonFlags(data), '--initialize-insecure']);
    const server = await start(binary, data, ['--mysqlx=OFF', '--skip-log-bin'], hostile && HOSTILE_MYSQL);
    if (hostile) await letAllRefuseKeys(server.url);
    return server;
  },
};

const QUICK = ['--innodb-flush-log-at-trx-commit=0', '--innodb-doublewrite=0', '--performance-schema=OFF'];

function commonFlags(data) {
  return ['--no-defaults', `--datadir=${data}`, ...QUICK, ...(isRoot ? ['--user=root'] : [])];
}

async function start(binary, data, flags, settings) {
  const port = await freePort();
  const url = `mysql://root@127.0.0.1:${port}`;
  const args = [
    ...commonFlags(data),
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    `--socket=${data}.sock`,
    `--pid-file=${data}.pid`,
    '--character-set-server=utf8mb4',
    ...flags,
  ];
  const probe = async () => (await createConnection(url)).end();
  const stop = await serve(binary, args, { probe, stopSignal: 'SIGKILL' });
  if (settings) await setGlobally(url, settings);
  return { url, stop };
}

// No account can do without generated keys unless it has this privilege.
async function letAllRefuseKeys(url) {
  const connection = await createConnection({ uri: url, multipleStatements: true });
  await connection
    .query(
      `CREATE ROLE setter; GRANT SESSION_VARIABLES_ADMIN ON *.* TO setter;
      SET GLOBAL mandatory_roles = 'setter', GLOBAL activate_all_roles_on_login = ON`,
    )
    .finally(() => connection.end());
}

// Several of them have no flag, and an older server lacks some.
async function setGlobally(url, settings) {
  const connection = await createConnection(url);
  try {
    for (const [name, value] of Object.entries(settings)) {
      await connection.query(`SET GLOBAL ${name} = ?`, [value]).catch((error) => {
        if (error.code !== 'ER_UNKNOWN_SYSTEM_VARIABLE') throw error;
      });
    }
  } finally {
    await connection.end();
  }
}
