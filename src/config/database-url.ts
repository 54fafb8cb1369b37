import { ConfigError } from '../support/errors';

export interface DatabaseUrl {
  readonly scheme: string;
  readonly user?: string;
  readonly password?: string;
  readonly host?: string;
  readonly port?: string;
  readonly database?: string;
  /** By name in lower case, without dashes and underscores. */
  readonly parameters: ReadonlyMap<string, string>;
}

const KNOWN_QUERY = /\?(?:[\w-]+=[^&@]*&)*?(?:user|password|host|options|application_name|ssl[\w-]*)=/i;
const ADDRESS = /^(?:\[(?<ipv6>[\da-f:.]+)\]|(?<name>[^:/\s,]*))(?::(?<port>\d*))?(?:\/(?<database>.*))?$/i;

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
  const address = ADDRESS.exec(beforeQuery.slice(at + 1))?.groups;
  if (address === undefined) throw malformed('its host or port cannot be read');
  return {
    scheme: scheme.toLowerCase(),
    user: decode(user),
    password: decode(password),
    host: address.ipv6 ?? decode(address.name),
    port: address.port || undefined,
    database: decode(address.database),
    parameters: new Map(query.split('&').filter(Boolean).map(parameter)),
  };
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

function parameter(pair: string): [string, string] {
  const [name, value] = cut(pair, pair.indexOf('='));
  return [name.toLowerCase().replace(/[-_]/g, ''), decode(value) ?? ''];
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
