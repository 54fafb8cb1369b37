import { Cursor } from '../../../sql/cursor';
import { readStatements } from '../../../sql/read-statements';
import type { Statement } from '../../../sql/statement';
import type { SqlToken } from '../../../sql/tokens';
import { DatabaseError } from '../../../support/errors';
import type { Connection } from '../../shared/connection/connection';
import { classify } from './statements';

interface NamedObject {
  /** As `SHOW CREATE` spells it. */
  readonly kind: string;
  /** As the statement spells it. */
  readonly name: string;
}

const OBJECT_KINDS = new Set([
  'table',
  'view',
  'trigger',
  'function',
  'procedure',
  'event',
  'sequence',
  'database',
  'schema',
]);
const REPEATABLE = new Set(['truncate', 'analyze', 'optimize', 'check', 'flush']);

/** No such database, table, routine, trigger, event or sequence; or an object of another kind. */
const ABSENT = new Set([1049, 1146, 1305, 1347, 1360, 1539, 4089, 4091]);
/** A lock timeout, a deadlock, a cancel: these say nothing of the object. */
const TRANSIENT = new Set([1205, 1213, 1317]);

/** One `SHOW CREATE` for each object that the statement changes, so the cost does not grow with the schema. */
export async function fingerprint(connection: Connection, sql: string): Promise<string | undefined> {
  const [statement] = readStatements(sql, 'mysql');
  if (statement === undefined || classify(sql) !== 'standalone') return undefined;
  if (REPEATABLE.has(statement.verb)) return '';
  const definitions: (string | undefined)[] = [];
  for (const object of changedObjects(sql, statement)) definitions.push(await definitionOf(connection, object));
  return definitions.length === 0 || definitions.includes(undefined) ? undefined : JSON.stringify(definitions);
}

/** None where running the statement twice could undo it with no trace in the catalog, as with a swap of two tables. */
function changedObjects(sql: string, { verb, kind, name, rest }: Statement): NamedObject[] {
  const spelt = (parts: readonly SqlToken[]): string => sql.slice(parts[0]?.start ?? 0, parts.at(-1)?.end ?? 0);
  const namesAfter = (phrase: string): string[] => {
    const [cursor, names]: [Cursor, string[]] = [new Cursor(rest), []];
    while (cursor.seek(phrase)) names.push(spelt(cursor.name()));
    return names;
  };
  if (kind === 'index')
    return namesAfter('on')
      .slice(0, 1)
      .map((table) => ({ kind: 'table', name: table }));
  if (!OBJECT_KINDS.has(kind) || name.length === 0 || new Cursor(rest).seek('exchange partition')) return [];

  const names = [spelt(name), ...(verb === 'drop' || verb === 'rename' ? namesAfter(',') : [])];
  if (verb === 'rename') {
    const unqualified = (text: string): string => text.replace(/^.*\.|`/g, '');
    const targets = namesAfter('to');
    // A rotation leaves the same names behind, and tables of one shape look alike.
    if (targets.every((target) => names.some((each) => unqualified(each) === unqualified(target)))) return [];
    names.push(...targets);
  }
  return names.map((each) => ({ kind, name: each }));
}

async function definitionOf(connection: Connection, { kind, name }: NamedObject): Promise<string | undefined> {
  try {
    const rows = await connection.query(`SHOW CREATE ${kind.toUpperCase()} ${name}`);
    // A trigger's time of creation depends on the reader's time zone, and the application's inserts move the counter.
    const text = JSON.stringify(rows, (key, value: unknown) => (key === 'Created' ? undefined : value));
    return text.replace(/(\\n\)(?: \/\*.*?\*\/)? ENGINE=\w+) AUTO_INCREMENT=\d+/, '$1');
  } catch (error) {
    const errno = error instanceof DatabaseError ? error.server.errno : undefined;
    if (errno === undefined || TRANSIENT.has(errno)) throw error;
    return ABSENT.has(errno) ? 'absent' : undefined;
  }
}
