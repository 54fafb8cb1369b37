import type { ServerTarget } from '../config/database-target';
import type { SslMode } from '../config/database-tls';
import { DatabaseError } from '../support/errors';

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
const NO_TLS = /does not support (SSL|secure)/;

const HINTS: readonly (readonly [symptom: RegExp, hint: string])[] = [
  [/^(ENOTFOUND|EAI_AGAIN) /, 'Check the name of the host.'],
  [/^(ECONNREFUSED|ENOENT|E(HOST|NET)UNREACH) /, 'Check that the server is running, and the host and port.'],
  [
    SILENT,
    'Check the host, the port and any firewall, and that "dialect" names the kind of server that listens there.',
  ],
  [NO_TLS, 'Turn TLS on at the server, or lower sslmode to prefer.'],
  [/altnames/, 'Connect by a name that the certificate lists, or use sslmode=verify-ca.'],
  [/self.signed|unable to (verify|get)/, 'Name the authority that signed it: "ssl": {"ca": "ca.pem"} in the config.'],
  [/^3D000 |Unknown database/, 'Create the database first, or correct its name.'],
  [/^28|password|Access denied/, 'Check the user and the password, and that the account may connect from here.'],
  [/startup parameter/, 'A pooler cannot keep the "schema" setting. Connect to the server directly.'],
  [/establishing an SSL|invalid response|terminated|closed/i, 'Check the port, and that "dialect" names that server.'],
];

/** Opens a client with or without TLS, in the order that the target's mode asks for. `open` throws `DatabaseError`. */
export async function openWithTls<Client>(
  target: ServerTarget,
  open: (encrypted: boolean) => Promise<Client>,
): Promise<Client> {
  const failures: DatabaseError[] = [];
  for (const encrypted of ATTEMPTS[target.tls.mode]) {
    try {
      return await open(encrypted);
    } catch (error) {
      if (!(error instanceof DatabaseError)) throw error;
      failures.push(error);
      if (UNREACHABLE.test(error.server.sqlState ?? '') || SILENT.test(symptomOf(error))) break;
    }
  }
  throw cannotConnect(target, failures);
}

export function checksCertificate({ tls }: ServerTarget): boolean {
  return tls.mode === 'verify-ca' || tls.mode === 'verify-full';
}

function cannotConnect({ label }: ServerTarget, failures: readonly DatabaseError[]): DatabaseError {
  const failure = failures.find(({ message }) => !NO_TLS.test(message)) ?? failures[0] ?? new DatabaseError('');
  const hint = HINTS.find(([symptom]) => symptom.test(symptomOf(failure)))?.[1];
  return new DatabaseError(`cannot connect to ${label}: ${failure.message}`, failure.server, { hint });
}

function symptomOf({ server, message }: DatabaseError): string {
  return `${server.sqlState} ${message}`;
}
