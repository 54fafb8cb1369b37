import { Cursor } from '../../../sql/cursor';
import { statementOf } from '../../../sql/statement';
import { bare, tokenize, type SqlToken } from '../../../sql/tokens';
import { isDataStep } from './row-security';

/** What goes by the name of the table that it is on. */
const ATTACHED = ['trigger', 'policy', 'constraint'];

const OUTSIDE_SCHEMAS = ['schema', 'extension', 'database', 'role', 'event trigger', 'publication'];

/**
 * The unqualified names of the objects that a statement works on, if it is written as we generate them: with keywords
 * in capitals, names in quotes, and no `IF EXISTS`.
 */
export function unqualifiedTargets(sql: string): SqlToken[] {
  // An INSERT may be megabytes long, and is never ours.
  if (!/^(?!INSERT)[A-Z]+ /.test(sql)) return [];
  const tokens = tokenize(sql, 'standard');
  const subject = subjectOf(sql, tokens);
  if (subject[0]?.kind !== 'quotedName') return [];
  const referenced = tokens.flatMap((token, at) =>
    bare(token) === 'references' ? [new Cursor(tokens, at + 1).name()] : [],
  );
  return [subject, ...referenced].flatMap((name) => (name.length === 1 && name[0]?.kind === 'quotedName' ? name : []));
}

function subjectOf(sql: string, tokens: readonly SqlToken[]): readonly SqlToken[] {
  const { verb, kind, modifiers, name, rest } = statementOf(tokens);
  const cursor = new Cursor(rest);
  const after = (word: string): SqlToken[] => (cursor.seek(word) ? cursor.name() : []);
  switch (verb) {
    case 'create':
    case 'alter':
    case 'drop':
      if (modifiers.some((each) => each.startsWith('if ')) || OUTSIDE_SCHEMAS.includes(kind)) return [];
      if (ATTACHED.includes(kind) || (verb === 'create' && kind === 'index')) return after('on');
      return verb !== 'create' || kind === 'table' ? name : [];
    case 'comment':
      if (cursor.take('on column')) return cursor.name().slice(0, -1);
      cursor.take('on');
      return cursor.take(...ATTACHED) ? after('on') : namedWithKind(cursor);
    case 'grant':
    case 'revoke':
      return cursor.seek('on') ? namedWithKind(cursor) : [];
    case 'lock':
      return after('table');
    case 'update':
      return isDataStep(sql) ? cursor.name() : [];
    case 'select':
      return cursor.sees('setval (') || (cursor.sees('1 from') && sql.endsWith('LIMIT 1')) ? after('from') : [];
    default:
      return [];
  }
}

/** `MATERIALIZED VIEW "totals"`, or `"items"` alone. */
function namedWithKind(cursor: Cursor): SqlToken[] {
  if (cursor.sees(...OUTSIDE_SCHEMAS)) return [];
  cursor.take('materialized view', 'table', 'view', 'index', 'sequence', 'type', 'domain', 'function', 'procedure');
  return cursor.name();
}
