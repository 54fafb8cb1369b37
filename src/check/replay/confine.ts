import { isSymbol } from '../../dialects/shared/catalog/catalog-text';
import type { Session } from '../../dialects/shared/connection/session';
import { isName, tokenize } from '../../sql/tokens';
import { UsageError } from '../../support/errors';

/** A session that refuses any statement which names the real database, since that is on the same server. */
export function confined(session: Session, real: string): Session {
  const { quoting, schemas } = session.dialect.capabilities;
  const name = real.toLowerCase();
  // Where there are no schemas, a database stands in for one.
  const keywords = schemas ? ['database'] : ['database', 'schema', 'use'];
  const namesIt = (sql: string): boolean =>
    sql.toLowerCase().includes(name) &&
    tokenize(sql, quoting).some((token, i, all) => {
      if (!isName(token) || token.value.toLowerCase() !== name) return false;
      const keyword = all.slice(Math.max(0, i - 3), i).findLast(({ value }) => value !== 'if' && value !== 'exists');
      return (!schemas && isSymbol(all[i + 1], '.')) || (keyword?.kind === 'word' && keywords.includes(keyword.value));
    });
  const refusal = (): UsageError =>
    new UsageError(
      `it names the database ${real}, which a replay must not touch. Leave the name out, or give --scratch-url a database on another server.`,
    );
  return {
    ...session,
    query: (sql, params) => (namesIt(sql) ? Promise.reject(refusal()) : session.query(sql, params)),
  };
}
