import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ConfigError } from '../../../support/errors';
import { isSocketPath, listOf, type ServerRequest } from '../../shared/connection/server';
import { readPem, resolveTls, TLS_VERSIONS, type Tls } from '../../shared/connection/tls';
import { libpqFolder } from './libpq-files';
import type { LibpqKeywords } from './libpq-keywords';

const METHODS = ['none', 'password', 'md5', 'scram-sha-256', 'gss', 'sspi', 'oauth'] as const;

export type AuthenticationMethod = (typeof METHODS)[number];

export interface Security {
  readonly tls: Tls;
  readonly negotiation: 'postgres' | 'direct';
  readonly channelBinding: 'disable' | 'prefer' | 'require';
  /** Those that the server may ask for. */
  readonly methods: readonly AuthenticationMethod[];
}

/** Each protection that libpq's keywords ask for is given, or the connection is refused. */
export function securityOf(host: string, keywords: LibpqKeywords, request: ServerRequest): Security {
  const isSocket = isSocketPath(host);
  if (isSocket && keywords.get('requirepeer') !== undefined) {
    keywords.refuse(
      'requirepeer',
      "Node cannot tell who listens on a socket. Rely on the rights of the socket's folder.",
    );
  }
  if (keywords.oneOf('gssencmode', ['disable', 'prefer', 'require']) === 'require') {
    keywords.refuse('gssencmode', 'There is no GSSAPI here. Encrypt with sslmode=verify-full.');
  }
  if ((keywords.get('min_protocol_version') ?? '3.0') !== '3.0') {
    keywords.refuse('min_protocol_version', 'The driver speaks version 3.0 of the protocol.');
  }
  const tls: Tls = isSocket ? { mode: 'disable' } : tlsOf(keywords, request);
  const negotiation = (!isSocket && keywords.oneOf('sslnegotiation', ['postgres', 'direct'])) || 'postgres';
  if (negotiation === 'direct' && ['disable', 'allow', 'prefer'].includes(tls.mode)) {
    throw new ConfigError(`${keywords.describe('sslnegotiation')} is direct, which needs sslmode=require or stricter.`);
  }
  const channelBinding = keywords.oneOf('channel_binding', ['disable', 'prefer', 'require']) ?? 'disable';
  return { tls, negotiation, channelBinding, methods: methodsOf(keywords) };
}

function tlsOf(keywords: LibpqKeywords, { config, environment }: ServerRequest): Tls {
  const folder = libpqFolder(environment);
  const tls = resolveTls(config, keywords, folder);
  if (tls.mode === 'disable') return tls;
  if (keywords.get('sslcrldir') !== undefined) keywords.refuse('sslcrldir', 'Name one file with sslcrl.');
  if (keywords.flag('sslsni') === false) keywords.refuse('sslsni', "The host's name is always sent. Take it out.");
  if (keywords.flag('sslcompression')) keywords.refuse('sslcompression', 'TLS is never compressed. Take it out.');
  const certificate = keywords.oneOf('sslcertmode', ['disable', 'allow', 'require']);
  if (certificate === 'require') {
    keywords.refuse('sslcertmode', 'Node cannot tell whether the server asked for a certificate. Use allow.');
  }
  const ambientList = resolve(keywords.ambient('sslcrl') ?? join(folder, 'root.crl'));
  const list = keywords.written('sslcrl') ?? (tls.ca && existsSync(ambientList) ? ambientList : undefined);
  return {
    ...tls,
    ...(certificate === 'disable' && { cert: undefined, key: undefined }),
    crl: readPem(list, config),
    minVersion: keywords.oneOf('ssl_min_protocol_version', TLS_VERSIONS),
    maxVersion: keywords.oneOf('ssl_max_protocol_version', TLS_VERSIONS),
  };
}

/** `require_auth` lists the methods to allow, or with `!` before each, those to forbid. */
function methodsOf(keywords: LibpqKeywords): readonly AuthenticationMethod[] {
  if (keywords.get('require_auth') === undefined) return METHODS;
  const listed = new Set(listOf(keywords.get('require_auth')));
  const allowed = METHODS.filter((method) => listed.has(method));
  if (allowed.length === listed.size) return allowed;
  const spared = METHODS.filter((method) => !listed.has(`!${method}`));
  if (spared.length + listed.size === METHODS.length) return spared;
  throw new ConfigError(`${keywords.describe('require_auth')} must list some of ${METHODS.join(', ')}.`, {
    hint: 'Write ! before all of them or before none.',
  });
}
