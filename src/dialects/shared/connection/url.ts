import { ConfigError } from '../../../support/errors';

export interface DatabaseUrl {
  readonly scheme: string;
  readonly user?: string;
  readonly password?: string;
  /** Lists with commas between, as libpq's keywords take them. */
  readonly host?: string;
  readonly port?: string;
  readonly database?: string;
  readonly parameters: readonly Parameter[];
}

export interface Parameter {
  /** See `keyOf`. */
  readonly key: string;
  readonly value: string;
  /** As written. Absent where it may be the rest of a password with an unescaped `&`. */
  readonly name?: string;
}

const KNOWN_QUERY =
  /\?(?:[\w-]+=[^&@]*&)*?(?:user|password|passfile|host|dbname|service|options|application_name|ssl[\w-]*)=/i;
const ADDRESS = /^(?:\[(?<ipv6>[\da-f:.]+(?:%[\w.-]+)?)\]|(?<name>[^:\s]*))(?::(?<port>\d*))?$/i;

/**
 * Unlike `new URL`, this reads a password that holds an unescaped `#`, `?`, `/`, `@` or `%`, and so never takes a
 * piece of one for a host or a database, which messages show. For the same reason no error quotes the text.
 */
export function parseDatabaseUrl(url: string): DatabaseUrl {
  const [, scheme, rest] = /^([a-z][a-z\d+]*):\/\/(.*)$/is.exec(url) ?? [];
  if (scheme === undefined || rest === undefined) throw malformed(whyNoScheme(url));
  const [beforeQuery, query] = cut(rest, queryStart(rest));
  const at = beforeQuery.lastIndexOf('@');
  const credentials = beforeQuery.slice(0, Math.max(at, 0));
  const [user, password] = cut(credentials, credentials.indexOf(':'));
  const place = beforeQuery.slice(at + 1);
  const [hosts, database] = cut(place, place.indexOf('/'));
  const addresses = hosts.split(',').map(addressOf);
  return {
    scheme: scheme.toLowerCase(),
    user: decode(user),
    password: decode(password),
    host: addresses.map(({ host }) => host).join(',') || undefined,
    port: addresses.map(({ port }) => port).join(',') || undefined,
    database: decode(database),
    parameters: parametersOf(query),
  };
}

/** The same URL, as it was written, for another database. */
export function withDatabase(url: string, database: string): string {
  const start = url.indexOf('://') + '://'.length;
  const rest = url.slice(start);
  const [beforeQuery, query] = cut(rest, queryStart(rest));
  const [server] = cut(beforeQuery, beforeQuery.indexOf('/', beforeQuery.lastIndexOf('@') + 1));
  const kept = query.split('&').filter((pair) => !/^(?:db[-_]?name|database)=|^$/i.test(pair));
  return `${url.slice(0, start)}${server}/${encodeURIComponent(database)}${kept.length > 0 ? '?' : ''}${kept.join('&')}`;
}

/** `ssl-mode`, `sslMode` and `sslmode` are one parameter, as different clients spell it. */
export function keyOf(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}

function addressOf(text: string): { host: string; port: string } {
  const address = ADDRESS.exec(text)?.groups;
  if (address === undefined) throw malformed('its host or port cannot be read');
  return { host: decode(address.ipv6 ?? address.name) ?? '', port: address.port ?? '' };
}

function whyNoScheme(url: string): string {
  if (/^["'`]/.test(url)) return 'it starts with a quote, which is part of the value';
  if (/^(\$\w+|%\w+%|\$\{.*\}|env[:(].*|process\.env.*)$/.test(url)) return 'a variable is written ${NAME}';
  return /^jdbc:/i.test(url) ? 'it starts with "jdbc:"' : 'it does not start with a scheme';
}

function queryStart(text: string): number {
  const afterCredentials = text.indexOf('?', text.lastIndexOf('@') + 1);
  const known = text.search(KNOWN_QUERY);
  return known !== -1 && afterCredentials === -1 ? known : afterCredentials;
}

function parametersOf(query: string): Parameter[] {
  const pairs = query.split('&').filter(Boolean);
  const secret = pairs.findIndex((pair) => /^[\w-]*password=/i.test(pair));
  return pairs.map((pair, index) => {
    const [name, value] = cut(pair, pair.indexOf('=')).map((part) => decode(part) ?? '') as [string, string];
    return { key: keyOf(name), value, name: secret === -1 || index <= secret ? name : undefined };
  });
}

function cut(text: string, index: number): [string, string] {
  return index === -1 ? [text, ''] : [text.slice(0, index), text.slice(index + 1)];
}

function decode(text: string | undefined): string | undefined {
  if (!text) return undefined;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function malformed(reason: string): ConfigError {
  return new ConfigError(`the database URL is malformed: ${reason}.`, {
    hint: 'Write postgres://user:password@host:5432/database, mysql://user:password@host:3306/database or embedded:folder.',
  });
}
