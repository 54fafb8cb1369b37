import { DatabaseError } from '../../../support/errors';
import type { Server } from './server';
import type { SslMode } from './tls';

/** Whether to encrypt, for each attempt in turn. */
const ATTEMPTS: Readonly<Record<SslMode, readonly boolean[]>> = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  'verify-ca': [true],
  'verify-full': [true],
};

const UNREACHABLE = /^(ECONNREFUSED|ENOENT|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH)$/;
const SILENT = /ETIMEDOUT|timeout expired/;
/** Starting, stopping, or gone from behind a proxy. */
const GOING_DOWN = /^(57P03|ECONNRESET|PROTOCOL_CONNECTION_LOST) |terminated unexpectedly/;
const NO_TLS = /does not support (SSL|secure)/;

const HINTS: readonly (readonly [symptom: RegExp, hint: string])[] = [
  [/^(ENOTFOUND|EAI_AGAIN) /, 'Check the name of the host.'],
  [/^(ECONNREFUSED|ENOENT|E(HOST|NET)UNREACH) /, 'Check that the server is running, and the host and port.'],
  [
    SILENT,
    'Check the host, the port and any firewall, and that "dialect" names the kind of server that listens there.',
  ],
  [NO_TLS, 'Turn TLS on at the server, or lower sslmode to prefer.'],
  [/channel_binding is/, 'Channel binding needs TLS, and an account that logs in with scram-sha-256.'],
  [/require_auth does/, "Check the server's pg_hba.conf, and that this is the server you mean."],
  [/target_session_attrs/, 'List the other hosts of the cluster in the URL, or try again after the failover.'],
  [/RSA public key/, 'Use TLS, or add server-public-key-path=FILE or allowPublicKeyRetrieval=true to the URL.'],
  [/mysql_clear_password/, 'Add enable-cleartext-plugin=true to the URL, and use it only with TLS.'],
  [/altnames/, 'Connect by a name that the certificate lists, or use sslmode=verify-ca.'],
  [/self.signed|unable to (verify|get)/, 'Name the authority that signed it: "ssl": {"ca": "ca.pem"} in the config.'],
  [/^3D000 |Unknown database/, 'Create the database first, or correct its name.'],
  [/denied .* to database/, 'Create the database first, or correct its name, and grant the account rights on it.'],
  [/^28|password|Access denied/, 'Check the user and the password, and that the account may connect from here.'],
  [/startup parameter/, 'A pooler cannot keep the "schema" setting. Connect to the server directly.'],
  [/establishing an SSL|invalid response|terminated|closed/i, 'Check the port, and that "dialect" names that server.'],
];

/** A server that let us in, but is not of the kind that was asked for. */
export class UnsuitableServer extends DatabaseError {}

/**
 * Opens a client on the first server that will do, with or without TLS in the order that its mode asks for. As in
 * psql, a refused login ends the search. `open` throws `DatabaseError`.
 */
export async function openFirst<Target extends Server, Client>(
  servers: readonly Target[],
  open: (server: Target, encrypted: boolean) => Promise<Client>,
): Promise<{ server: Target; client: Client }> {
  const failures = new Map<string, DatabaseError>();
  for (const server of servers) {
    const attempts: DatabaseError[] = [];
    for (const encrypted of ATTEMPTS[server.tls.mode]) {
      try {
        return { server, client: await open(server, encrypted) };
      } catch (error) {
        if (!(error instanceof DatabaseError)) throw error;
        attempts.push(error);
        if (isAbsent(error)) break;
      }
    }
    const failure = attempts.find(({ message }) => !NO_TLS.test(message)) ?? attempts[0] ?? new DatabaseError('');
    const earlier = failures.get(server.label);
    if (earlier === undefined || earlier instanceof UnsuitableServer) failures.set(server.label, failure);
    if (!server.tentative && !isAbsent(failure) && !GOING_DOWN.test(symptomOf(failure))) break;
  }
  throw cannotConnect(failures);
}

export function checksCertificate({ tls }: Server): boolean {
  return tls.mode === 'verify-ca' || tls.mode === 'verify-full';
}

function isAbsent(error: DatabaseError): boolean {
  return (
    error instanceof UnsuitableServer || UNREACHABLE.test(error.server.sqlState ?? '') || SILENT.test(symptomOf(error))
  );
}

function cannotConnect(failures: ReadonlyMap<string, DatabaseError>): DatabaseError {
  const last = [...failures.values()].at(-1) ?? new DatabaseError('');
  const hint = HINTS.find(([symptom]) => symptom.test(symptomOf(last)))?.[1];
  const reasons = [...failures].map(([label, { message }]) => `${label}: ${message}`);
  return new DatabaseError(`cannot connect to ${reasons.join('\n  nor to ')}`, last.server, { hint });
}

function symptomOf({ server, message }: DatabaseError): string {
  return `${server.sqlState} ${message}`;
}
