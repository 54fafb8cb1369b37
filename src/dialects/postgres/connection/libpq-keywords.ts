import { Keywords } from '../../shared/connection/keywords';
import type { ServerRequest } from '../../shared/connection/server';
import { TLS_KEYWORDS } from '../../shared/connection/tls';
import { readService } from './libpq-files';

/** Keywords that change nothing here, each with the values that ask for what happens anyway. */
const INERT = {
  client_encoding: ['utf8', 'utf-8', 'auto'],
  load_balance_hosts: ['disable'],
  replication: ['false', 'off', 'no', '0'],
  max_protocol_version: ['3.0', '3.2', 'latest'],
  keepalives_interval: ['0'],
  keepalives_count: ['0'],
  tcp_user_timeout: ['0'],
  gssdelegation: ['0'],
};

/** Those of libpq's keywords that we honour or refuse. The rest serve GSSAPI and OAuth, and warn as unknown. */
const VOCABULARY = {
  ...TLS_KEYWORDS,
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  passfile: 'PGPASSFILE',
  service: 'PGSERVICE',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  fallback_application_name: null,
  connect_timeout: 'PGCONNECT_TIMEOUT',
  keepalives: null,
  keepalives_idle: null,
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  channel_binding: 'PGCHANNELBINDING',
  require_auth: 'PGREQUIREAUTH',
  requirepeer: 'PGREQUIREPEER',
  gssencmode: 'PGGSSENCMODE',
  min_protocol_version: 'PGMINPROTOCOLVERSION',
  sslmode: 'PGSSLMODE',
  requiressl: 'PGREQUIRESSL',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslcertmode: 'PGSSLCERTMODE',
  sslcrl: 'PGSSLCRL',
  sslcrldir: 'PGSSLCRLDIR',
  sslsni: 'PGSSLSNI',
  sslcompression: null,
  sslnegotiation: 'PGSSLNEGOTIATION',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
  // Other clients' names.
  socket: null,
  socketPath: null,
  schema: null,
};

export type LibpqKeywords = Keywords<keyof typeof VOCABULARY>;

export function libpqKeywords({ url, environment, warn }: ServerRequest): LibpqKeywords {
  const { host, port, user, password, database: dbname } = url;
  const parts = Object.entries({ host, port, user, password, dbname }).map(([key, value = '']) => ({ key, value }));
  const written = [
    ...parts,
    ...url.parameters.filter(({ key, value }) => value || !parts.some((part) => part.key === key)),
  ];
  const service = new Keywords(VOCABULARY, written, environment).get('service');
  const keywords = new Keywords(VOCABULARY, written, environment, service ? readService(service, environment) : []);
  keywords.checkOthers(INERT, warn);
  return keywords;
}
