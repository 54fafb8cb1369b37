import type { Client } from 'pg';
import type { AuthenticationMethod, Security } from './libpq-security';

/**
 * Ends a login that falls short of `require_auth` or `channel_binding=require`, before any password is sent. pg only
 * prefers channel binding, and answers whatever the server asks. Call it before connecting, so that it hears first.
 */
export function guardLogin({ connection }: Client, { methods, channelBinding }: Security, encrypted: boolean): void {
  const refuse = (reason: string): void => {
    connection.emit('error', new Error(reason));
    connection.stream.destroy();
  };
  let asked: AuthenticationMethod | undefined;
  let proven = false;
  const check = (method: AuthenticationMethod, binds = false): void => {
    asked = method;
    const what = method === 'none' ? 'asks for no authentication' : `asks for ${method} authentication`;
    if (!methods.includes(method)) refuse(`the server ${what}, which require_auth does not allow`);
    else if (channelBinding === 'require' && !binds) {
      refuse(`channel_binding is required, but ${encrypted ? `the server ${what} without it` : 'TLS is not in use'}`);
    }
  };
  connection.on('authenticationCleartextPassword', () => check('password'));
  connection.on('authenticationMD5Password', () => check('md5'));
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) =>
    check('scram-sha-256', encrypted && mechanisms.includes('SCRAM-SHA-256-PLUS')),
  );
  // pg itself fails the login if the proof in this message is wrong.
  connection.on('authenticationSASLFinal', () => (proven = true));
  connection.prependOnceListener('readyForQuery', () => {
    if (asked === undefined) check('none');
    else if (asked === 'scram-sha-256' && !proven) refuse('the server did not finish SCRAM authentication');
  });
}
