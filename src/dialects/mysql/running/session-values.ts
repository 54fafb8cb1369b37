import { Cursor } from '../../../sql/cursor';
import { readStatements } from '../../../sql/read-statements';
import type { Statement } from '../../../sql/statement';
import { DatabaseError } from '../../../support/errors';
import type { Connection } from '../../shared/connection/connection';
import type { SessionValues } from '../../shared/running/runtime';
import { quoteName } from '../quote';
import { literal } from './literal';
import { preparedUse } from './prepared';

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
    const use = preparedUse(statement);
    if (use?.kind === 'execute') return prepared.get(use.name) ?? statement;
    if (use?.kind === 'immediate') return (await evaluate(use.text)) ?? statement;
    if (use?.kind === 'prepare') prepared.set(use.name, (await evaluate(use.text)) ?? '');
    if (use?.kind === 'deallocate') prepared.delete(use.name);
    // There is no telling what a script has prepared.
    if (use?.kind === 'script') prepared.clear();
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
    holds(sql) {
      const [only, more] = readStatements(sql, 'mysql');
      if (only === undefined || more !== undefined) return false;
      return ['prepare', 'deallocate', 'drop'].includes(only.verb) || setsOnlyVariables(only);
    },
  };
}

export function variablesOf(statements: readonly string[]): Set<string> {
  const variables = new Set(statements.flatMap((sql) => sql.match(VARIABLE) ?? []));
  if (statements.some((sql) => /\b(insert|replace|last_insert_id)\b/i.test(sql))) variables.add(INSERT_ID);
  return variables;
}

function setsOnlyVariables({ verb, rest }: Statement): boolean {
  const assignments = new Cursor(rest).split(',');
  return verb === 'set' && assignments.every((tokens) => new Cursor(tokens).sees('@ @', '@') === '@');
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
