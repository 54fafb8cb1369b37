import { tokenize, type SqlToken } from '../../ingot/sql-text';
import { DatabaseError } from '../../support/errors';
import type { Connection } from '../connection';
import { classifyTokens, unwrap } from './statements';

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
const CONDITIONS = new Set(['if', 'not', 'exists']);
const NAME = /^\s*((?:`(?:[^`]|``)*`|[\w$\u0080-\uffff]+)(?:\s*\.\s*(?:`(?:[^`]|``)*`|[\w$\u0080-\uffff]+))?)/;

/** No such database, table, routine, trigger, event or sequence; or an object of another kind. */
const ABSENT = new Set([1049, 1146, 1305, 1347, 1360, 1539, 4089, 4091]);
/** A lock timeout, a deadlock, a cancel: these say nothing of the object. */
const TRANSIENT = new Set([1205, 1213, 1317]);

/** One `SHOW CREATE` for each object that the statement changes, so the cost does not grow with the schema. */
export async function fingerprint(connection: Connection, statement: string): Promise<string | undefined> {
  const sql = unwrap(statement);
  const tokens = tokenize(sql, 'mysql');
  if (classifyTokens(tokens) !== 'standalone') return undefined;
  if (REPEATABLE.has(wordAt(tokens, 0))) return '';
  const definitions: (string | undefined)[] = [];
  for (const object of changedObjects(sql, tokens)) definitions.push(await definitionOf(connection, object));
  return definitions.length === 0 || definitions.includes(undefined) ? undefined : JSON.stringify(definitions);
}

/** None where running the statement twice could undo it with no trace in the catalog, as with a swap of two tables. */
function changedObjects(sql: string, tokens: readonly SqlToken[]): NamedObject[] {
  const words = tokens.map((_, index) => wordAt(tokens, index));
  const [verb = ''] = words;
  const at = words.findIndex((word) => word === 'index' || word === 'tables' || OBJECT_KINDS.has(word));
  if (!['create', 'alter', 'drop', 'rename'].includes(verb) || at === -1) return [];
  if (words.some((word, index) => word === 'exchange' && words[index + 1] === 'partition')) return [];

  const nameAfter = (index: number): string[] => {
    while (CONDITIONS.has(words[index + 1] ?? '')) index++;
    return NAME.exec(sql.slice(tokens[index + 1]?.start ?? sql.length))?.slice(1) ?? [];
  };
  const namesAfter = (matches: (token: SqlToken) => boolean): string[] =>
    tokens.flatMap((token, index) => (index > at && matches(token) ? nameAfter(index) : []));
  if (words[at] === 'index') return nameAfter(words.indexOf('on', at)).map((name) => ({ kind: 'table', name }));

  const listed =
    verb === 'drop' || verb === 'rename' ? namesAfter(({ kind, value }) => kind === 'symbol' && value === ',') : [];
  const names = [...nameAfter(at), ...listed];
  if (verb === 'rename') {
    const bare = (name: string): string => name.replace(/^.*\.|`/g, '');
    const targets = namesAfter(({ kind, value }) => kind === 'word' && value === 'to');
    // A rotation leaves the same names behind, and tables of one shape look alike.
    if (targets.every((target) => names.some((name) => bare(name) === bare(target)))) return [];
    names.push(...targets);
  }
  return names.map((name) => ({ kind: words[at]?.replace(/^tables$/, 'table') ?? '', name }));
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

function wordAt(tokens: readonly SqlToken[], index: number): string {
  return tokens[index]?.kind === 'word' ? tokens[index].value : '';
}
