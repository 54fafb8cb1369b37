import { Cursor } from '../../../sql/cursor';
import { bare, isName, tokenize, type SqlToken } from '../../../sql/tokens';
import { UsageError } from '../../../support/errors';
import type { Session } from './session';

/** A session that refuses any statement which names the real database, since that is on the same server. */
export function confined(session: Session, real: string, refusal: string): Session {
  const { quoting, schemas } = session.dialect.capabilities;
  const name = real.toLowerCase();
  // Where there are no schemas, a database stands in for one.
  const keywords = schemas ? ['database'] : ['database', 'schema', 'use'];
  const isReal = (token: SqlToken | undefined): boolean =>
    token !== undefined && isName(token) && token.value.toLowerCase() === name;
  const namesIt = (sql: string): boolean =>
    sql.toLowerCase().includes(name) &&
    tokenize(sql, quoting).some((token, i, all) => {
      const after = new Cursor(all, i + 1);
      if (!schemas && isReal(token) && after.sees('.')) return true;
      after.take('if exists');
      return keywords.includes(bare(token)) && isReal(after.peek());
    });
  const error = (): UsageError => new UsageError(`it names the database ${real}, ${refusal}`);
  return {
    ...session,
    query: (sql, params) => (namesIt(sql) ? Promise.reject(error()) : session.query(sql, params)),
  };
}
