import { resolve } from 'node:path';
import { ConfigError, messageOf } from '../support/errors';
import { readTextFile } from '../support/text-file';
import type { Config, SslSettings } from './config';
import { expandVariables } from './environment';

export type SslMode = NonNullable<SslSettings['mode']>;

export interface Tls {
  readonly mode: SslMode;
  /** PEM text. */
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}

/** psql's names, then those of the mysql client and of node-postgres. */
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

const PARAMETERS = new Set(['ssl', 'sslmode', 'sslrootcert', 'sslca', 'sslcert', 'sslkey']);

/** The URL's parameters come first, then the config's `ssl`, then the mode that the environment asks for. */
export function resolveTls(config: Config, parameters: ReadonlyMap<string, string>, ambientMode?: string): Tls {
  assertKnown(parameters);
  const settings = typeof config.ssl === 'object' ? config.ssl : {};
  const authority = parameters.get('sslrootcert') ?? parameters.get('sslca') ?? settings.ca;
  const implied = config.ssl === undefined ? undefined : String(config.ssl !== false);
  const fallback = authority === undefined ? 'prefer' : 'verify-full';
  const written = parameters.get('sslmode') ?? parameters.get('ssl') ?? settings.mode ?? implied ?? ambientMode;
  const mode = MODES.get((written || fallback).toLowerCase().replace('_', '-'));
  if (mode === undefined) {
    throw new ConfigError('sslmode must be disable, allow, prefer, require, verify-ca or verify-full.');
  }
  if (mode === 'disable') return { mode };
  return {
    // As in psql, naming an authority makes `require` check the certificate against it.
    mode: mode === 'require' && authority !== undefined ? 'verify-ca' : mode,
    ca: authority === 'system' ? undefined : readPem(authority, config.root),
    cert: readPem(parameters.get('sslcert') ?? settings.cert, config.root),
    key: readPem(parameters.get('sslkey') ?? settings.key, config.root),
  };
}

// A URL is often shared with an application, so its other parameters pass. A misspelt `sslmode` must not.
function assertKnown(parameters: ReadonlyMap<string, string>): void {
  const unknown = [...parameters.keys()].find((name) => /^(ssl|tls)/.test(name) && !PARAMETERS.has(name));
  if (unknown === undefined) return;
  throw new ConfigError(`the database URL has the unknown TLS parameter "${unknown}".`, {
    hint: 'The known ones are sslmode, sslrootcert, sslcert and sslkey.',
  });
}

function readPem(setting: string | undefined, root: string): string | undefined {
  if (setting === undefined) return undefined;
  const value = expandVariables(setting, root);
  if (value.includes('-----BEGIN')) return value;
  const file = resolve(root, value);
  let text: string;
  try {
    text = readTextFile(file);
  } catch (error) {
    throw new ConfigError(`cannot read a TLS file: ${messageOf(error)}`, { location: { file } });
  }
  if (text.includes('-----BEGIN')) return text;
  throw new ConfigError('this TLS file holds no certificate or key in PEM form.', { location: { file } });
}
