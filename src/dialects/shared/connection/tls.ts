import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { expandVariables, type DotEnvSource } from '../../../support/environment';
import { ConfigError, messageOf } from '../../../support/errors';
import { readTextFile } from '../../../support/text-file';
import type { DatabaseConfig, SslSettings } from './database-config';
import type { Keywords } from './keywords';

export type SslMode = NonNullable<SslSettings['mode']>;

/** But for `mode`, options of Node's `tls.connect`. */
export interface Tls {
  readonly mode: SslMode;
  /** PEM text. */
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly crl?: string;
  readonly passphrase?: string;
  readonly minVersion?: (typeof TLS_VERSIONS)[number];
  readonly maxVersion?: (typeof TLS_VERSIONS)[number];
}

/** What every engine takes. After psql's own come the spellings of mysql, Prisma and JDBC. */
export const TLS_KEYWORDS = {
  sslmode: null,
  sslrootcert: null,
  sslcert: null,
  sslkey: null,
  sslpassword: null,
  requiressl: null,
  ssl: null,
  sslca: null,
  'ssl-verify-server-cert': null,
  sslaccept: null,
  useSSL: null,
  verifyServerCertificate: null,
};

type TlsKeywords = Keywords<keyof typeof TLS_KEYWORDS>;

export const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'] as const;

/** psql's names from the weakest up, then those of the mysql client and of node-postgres. */
const MODES = new Map<string, SslMode>([
  ['disable', 'disable'],
  ['allow', 'allow'],
  ['prefer', 'prefer'],
  ['require', 'require'],
  ['verify-ca', 'verify-ca'],
  ['verify-full', 'verify-full'],
  ['disabled', 'disable'],
  ['preferred', 'prefer'],
  ['required', 'require'],
  ['verify-identity', 'verify-full'],
  ['no-verify', 'require'],
  ['true', 'verify-full'],
  ['1', 'verify-full'],
  ['false', 'disable'],
  ['0', 'disable'],
]);

/** The URL comes first, then the config's `ssl`, then the environment, then the files in psql's own `folder`. */
export function resolveTls(config: DatabaseConfig, keywords: TlsKeywords, folder?: string): Tls {
  const settings = typeof config.ssl === 'object' ? config.ssl : {};
  const ambient = (name: 'sslrootcert' | 'sslcert' | 'sslkey', usual: string): string | undefined => {
    const given = keywords.ambient(name);
    if (given !== undefined) return given === 'system' ? given : resolve(given);
    const file = folder === undefined || config.ssl !== undefined ? undefined : resolve(folder, usual);
    return file !== undefined && existsSync(file) ? file : undefined;
  };
  const named = keywords.written('sslrootcert') ?? keywords.written('sslca') ?? settings.ca;
  const authority = named ?? ambient('sslrootcert', 'root.crt');
  const mode = modeOf(config, keywords, named !== undefined || authority === 'system');
  if (mode === 'disable') return { mode };
  // As in psql, a file that only the environment names may be absent, unless the mode depends on it.
  const ifPresent = (file: string | undefined): string | undefined => (file && existsSync(file) ? file : undefined);
  const ca =
    named !== undefined || mode.startsWith('verify') || authority === 'system' ? authority : ifPresent(authority);
  const cert = keywords.written('sslcert') ?? settings.cert ?? ifPresent(ambient('sslcert', 'postgresql.crt'));
  const key = keywords.written('sslkey') ?? settings.key ?? (cert && ambient('sslkey', 'postgresql.key'));
  return {
    // As in psql, having an authority makes `require` check the certificate against it.
    mode: mode === 'require' && ca !== undefined ? 'verify-ca' : mode,
    ca: ca === 'system' ? undefined : readPem(ca, config),
    cert: readPem(cert, config),
    key: readPem(key, config),
    passphrase: keywords.get('sslpassword'),
  };
}

function modeOf({ ssl }: DatabaseConfig, keywords: TlsKeywords, hasAuthority: boolean): SslMode {
  const written = keywords.written('sslmode') ?? keywords.written('ssl');
  const configured = ssl === undefined ? undefined : typeof ssl === 'object' ? (ssl.mode ?? 'true') : String(ssl);
  const stated = written ?? configured ?? keywords.ambient('sslmode');
  const usual = hasAuthority ? 'verify-full' : keywords.flag('useSSL') === false ? 'allow' : 'prefer';
  const mode = MODES.get((stated ?? usual).toLowerCase().replace('_', '-'));
  if (mode === undefined) {
    throw new ConfigError('sslmode must be disable, allow, prefer, require, verify-ca or verify-full.');
  }
  const least = leastModeOf(keywords, stated !== undefined);
  const strength = [...MODES.keys()];
  return least !== undefined && strength.indexOf(least) > strength.indexOf(mode) ? least : mode;
}

/** What other clients' switches demand. They can make a stated mode stricter, and never weaker. */
function leastModeOf(keywords: TlsKeywords, isStated: boolean): SslMode | undefined {
  const accepted = keywords.oneOf('sslaccept', ['strict', 'accept_invalid_certs']);
  if (accepted === 'strict' || keywords.flag('ssl-verify-server-cert')) return 'verify-full';
  if (keywords.flag('verifyServerCertificate')) return 'verify-ca';
  // PGREQUIRESSL yields to any sslmode.
  const required = (!isStated || keywords.written('requiressl') !== undefined) && keywords.flag('requiressl');
  return required || keywords.flag('useSSL') ? 'require' : undefined;
}

export function readPem(setting: string | undefined, source: DotEnvSource): string | undefined {
  if (setting === undefined) return undefined;
  const value = expandVariables(setting, source);
  if (value.includes('-----BEGIN')) return value;
  const file = resolve(source.root, value);
  let text: string;
  try {
    text = readTextFile(file);
  } catch (error) {
    throw new ConfigError(`cannot read a TLS file: ${messageOf(error)}`, { location: { file } });
  }
  if (text.includes('-----BEGIN')) return text;
  throw new ConfigError('this TLS file holds no certificate or key in PEM form.', { location: { file } });
}
