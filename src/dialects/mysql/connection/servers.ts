import { existsSync } from 'node:fs';
import { Keywords } from '../../shared/connection/keywords';
import {
  addressesOf,
  connectTimeoutOf,
  isSocketPath,
  labelOf,
  listOf,
  LOCALHOST,
  loginName,
  type Address,
  type Server,
  type ServerRequest,
} from '../../shared/connection/server';
import { readPem, resolveTls, TLS_KEYWORDS, TLS_VERSIONS, type Tls } from '../../shared/connection/tls';

export interface MysqlServer extends Server {
  /** Options of mysql2, for the logins that cannot do without sending the password itself. */
  readonly login: {
    readonly allowPublicKeyRetrieval?: boolean;
    readonly serverPublicKey?: string;
    readonly enableCleartextPlugin?: boolean;
  };
}

/** The options of the mysql client, and the names that mysql2 and JDBC have for them. */
const VOCABULARY = {
  ...TLS_KEYWORDS,
  'tls-version': null,
  host: 'MYSQL_HOST',
  port: 'MYSQL_TCP_PORT',
  socket: 'MYSQL_UNIX_PORT',
  socketPath: null,
  user: null,
  password: 'MYSQL_PWD',
  database: null,
  schema: null,
  connect_timeout: null,
  'get-server-public-key': null,
  allowPublicKeyRetrieval: null,
  'server-public-key-path': null,
  serverRSAPublicKeyFile: null,
  serverPublicKey: null,
  'enable-cleartext-plugin': 'LIBMYSQL_ENABLE_CLEARTEXT_PLUGIN',
};

type MysqlKeywords = Keywords<keyof typeof VOCABULARY>;

const INERT = { charset: ['utf8mb4'], 'default-character-set': ['utf8mb4'] };
const PORT = 3306;
const USUAL_SOCKETS = ['/var/run/mysqld/mysqld.sock', '/var/lib/mysql/mysql.sock', '/tmp/mysql.sock'];

export function mysqlServers(request: ServerRequest): MysqlServer[] {
  const { config, url, environment, warn } = request;
  const keywords = new Keywords(VOCABULARY, url.parameters, environment);
  keywords.checkOthers(INERT, warn);
  const user = keywords.get('user') ?? url.user;
  const named = url.database ?? keywords.get('database');
  if ((keywords.get('database') ?? named) !== named) {
    warn(`${keywords.describe('database')} has no effect, since its path names another.`);
  }
  const database = request.database ?? named;
  const password = keywords.written('password') ?? url.password;
  const ambientPassword = password === undefined ? keywords.ambient('password') : undefined;
  const shared = {
    user: user ?? loginName(environment),
    database,
    connectTimeout: connectTimeoutOf(keywords, request),
    login: loginOf(keywords, request),
  };
  return addresses(keywords, request).flatMap((address) => {
    const tls: Tls = isSocketPath(address.host)
      ? { mode: 'disable' }
      : { ...resolveTls(config, keywords), ...versionsOf(keywords) };
    const server = { ...shared, ...address, label: labelOf(config, address, user, database), password, tls };
    // MYSQL_PWD may be meant for another account, while this one has no password.
    return ambientPassword === undefined
      ? [server]
      : [{ ...server, password: ambientPassword, tentative: true }, server];
  });
}

function addresses(keywords: MysqlKeywords, { url }: ServerRequest): Address[] {
  const socket = keywords.get('socketPath') ?? keywords.written('socket');
  if (socket !== undefined) return [{ host: socket, port: PORT }];
  const host = keywords.written('host') ?? url.host ?? keywords.ambient('host');
  const port = keywords.written('port') ?? url.port;
  const named = addressesOf(listOf(host), port ?? keywords.ambient('port'), PORT);
  if (port !== undefined || (host ?? LOCALHOST) !== LOCALHOST) return named;
  const ambientSocket = keywords.ambient('socket');
  if (ambientSocket !== undefined) return [{ host: ambientSocket, port: PORT, tentative: true }, ...named];
  const usual = (host ?? keywords.ambient('port')) ? undefined : USUAL_SOCKETS.find((path) => existsSync(path));
  return usual === undefined
    ? named
    : [
        { host: LOCALHOST, port: PORT, tentative: true },
        { host: usual, port: PORT },
      ];
}

function loginOf(keywords: MysqlKeywords, { config }: ServerRequest): MysqlServer['login'] {
  const key =
    keywords.get('server-public-key-path') ?? keywords.get('serverRSAPublicKeyFile') ?? keywords.get('serverPublicKey');
  return {
    allowPublicKeyRetrieval: keywords.flag('allowPublicKeyRetrieval') ?? keywords.flag('get-server-public-key'),
    serverPublicKey: readPem(key, config),
    enableCleartextPlugin: keywords.flag('enable-cleartext-plugin'),
  };
}

function versionsOf(keywords: MysqlKeywords): Pick<Tls, 'minVersion' | 'maxVersion'> {
  if (keywords.get('tls-version') === undefined) return {};
  const listed = listOf(keywords.get('tls-version'));
  const versions = TLS_VERSIONS.filter((version) => listed.includes(version));
  if (versions.length < listed.length) keywords.refuse('tls-version', `List some of ${TLS_VERSIONS.join(', ')}.`);
  return { minVersion: versions[0], maxVersion: versions.at(-1) };
}
