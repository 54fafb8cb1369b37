import { tokenize, type SqlToken } from '../../ingot/sql-text';
import { DatabaseError } from '../../support/errors';
import type { Connection } from '../connection';
import type { SessionValues } from '../running';
import { statementHeads } from '../statement-heads';
import { literal } from './literal';
import { quoteName } from './quote';
import { unwrap } from './statements';

const VARIABLE = /(?<![@\w'`])@(?:[\w$.\u0080-\uffff]+|`[^`]+`)/g;
const INSERT_ID = '@@last_insert_id';
const CARRIER = '@orm_cli_statement';

interface Reading {
  readonly value: unknown;
  readonly charset: string;
  readonly collation: string;
  readonly hex: string;
}

/** User variables, the last insert id, and prepared statements. Where the statements use none, it costs no query. */
export function sessionValues(connection: Connection, statements: readonly string[]): SessionValues {
  const variables = variablesOf(statements);
  const prepared = new Map<string, string>();

  const evaluate = async (expression: string): Promise<string | undefined> => {
    const rows = await connection.query<{ text: string | null }>(`SELECT CAST(${expression} AS CHAR) AS text`);
    return rows[0]?.text ?? undefined;
  };

  const follow = async (statement: string): Promise<string> => {
    if (!/prepare|execute/i.test(statement)) return statement;
    const { sql, tokens, head } = parse(statement);
    const from = (index: number): string => sql.slice(tokens[index]?.start, tokens.at(-1)?.end);
    const nameAt = (index: number): string => tokens[index]?.value.toLowerCase() ?? '';
    if (/^execute \S+$/.test(head)) return prepared.get(nameAt(1)) ?? statement;
    if (head.startsWith('execute immediate ') && !tokens.some((token) => isWord(token, 'using')))
      return (await evaluate(from(2))) ?? statement;
    if (/^prepare \S+ from /.test(head)) prepared.set(nameAt(1), (await evaluate(from(3))) ?? '');
    else if (/^(deallocate|drop) prepare /.test(head)) prepared.delete(nameAt(2));
    // There is no telling what a script has prepared.
    else if (tokens.some((token) => isWord(token, 'prepare'))) prepared.clear();
    return statement;
  };

  return {
    follow,
    async save() {
      const script = [...prepared].flatMap(([name, text]) => [
        `SET ${CARRIER} = ${literal(text)}`,
        `PREPARE ${quoteName(name)} FROM ${CARRIER}`,
      ]);
      for (const name of variables) script.push(`SET ${name} = ${await valueOf(connection, name)}`);
      return script.length === 0 ? undefined : JSON.stringify(script);
    },
    async restore(saved) {
      for (const sql of JSON.parse(saved) as string[]) {
        await connection.query(await follow(sql)).catch((error: unknown) => {
          // A statement that was prepared long ago may name what is gone. Executing it would fail in any case.
          if (!(sql.startsWith('PREPARE') && error instanceof DatabaseError && error.server.errno)) throw error;
        });
      }
    },
    holds(statement) {
      const { tokens, head } = parse(statement);
      return /^(prepare|deallocate|drop) /.test(head) || (head.startsWith('set ') && setsOnlyVariables(tokens));
    },
  };
}

export function variablesOf(statements: readonly string[]): Set<string> {
  const variables = new Set(statements.flatMap((sql) => sql.match(VARIABLE) ?? []));
  if (statements.some((sql) => /\b(insert|replace|last_insert_id)\b/i.test(sql))) variables.add(INSERT_ID);
  return variables;
}

/** `head` is empty for several statements. */
export function parse(statement: string): { sql: string; tokens: SqlToken[]; head: string } {
  const sql = unwrap(statement);
  const tokens = tokenize(sql, 'mysql');
  const [head = '', more] = statementHeads(tokens);
  if (tokens.at(-1)?.kind === 'symbol' && tokens.at(-1)?.value === ';') tokens.pop();
  return { sql, tokens, head: more === undefined ? head : '' };
}

function setsOnlyVariables(tokens: readonly SqlToken[]): boolean {
  let depth = 0;
  return tokens.every(({ kind, value }, index) => {
    if (kind === 'symbol') depth += Number(value === '(') - Number(value === ')');
    const startsAssignment = index === 0 || (kind === 'symbol' && value === ',' && depth === 0);
    return !startsAssignment || (tokens[index + 1]?.value === '@' && tokens[index + 2]?.value !== '@');
  });
}

function isWord({ kind, value }: SqlToken, word: string): boolean {
  return kind === 'word' && value === word;
}

/** As SQL, with its type and its collation. */
async function valueOf(connection: Connection, name: string): Promise<string> {
  const [reading] = await connection.query<Reading>(
    `SELECT ${name} AS value, CHARSET(${name}) AS charset, COLLATION(${name}) AS collation, HEX(CAST(${name} AS BINARY)) AS hex`,
  );
  if (reading === undefined || reading.value === null) return 'NULL';
  const { value, charset, collation, hex } = reading;
  if (charset !== 'binary') return `_${charset} X'${hex}' COLLATE ${collation}`;
  if (Buffer.isBuffer(value)) return `_binary X'${hex}'`;
  return typeof value === 'number' && !Number.isSafeInteger(value) ? value.toExponential() : String(value);
}
