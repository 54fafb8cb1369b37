import type { ScriptValues } from '../../shared/running/scripts';
import { quoteName } from '../quote';
import { literal } from '../running/literal';
import { preparedUse } from '../running/prepared';
import { variablesOf } from '../running/session-values';

/** Has the server write down what `sessionValues` would have read from it. */
export function scriptValues(statements: readonly string[], statement: (sql: string) => string): ScriptValues {
  const variables = variablesOf(statements);
  /** The variable that holds the text of each prepared statement. */
  const prepared = new Map<string, string>();
  let carriers = 0;

  const follow = (text: string): string[] => {
    const use = preparedUse(text);
    if (use?.kind === 'deallocate') prepared.delete(use.name);
    if (use?.kind !== 'prepare') return [];
    const carrier = `@orm_cli_statement_${++carriers}`;
    prepared.set(use.name, carrier);
    return [statement(`SET ${carrier} = ${use.text}`)];
  };

  return {
    follow,
    saved() {
      const script = [
        ...[...prepared].flatMap(([name, carrier]) => [
          assignment(carrier),
          literal(`PREPARE ${quoteName(name)} FROM ${carrier}`),
        ]),
        ...[...variables].map(assignment),
      ];
      return script.length === 0 ? 'NULL' : `JSON_ARRAY(${script.join(',\n  ')})`;
    },
    restoring: (saved) => (JSON.parse(saved) as string[]).flatMap((sql) => [...follow(sql), statement(sql)]),
  };
}

// A number and a string of bytes both have the character set `binary`, but HEX gives the value of the first.
function assignment(name: string): string {
  const value = name.startsWith('@@')
    ? name
    : `CASE WHEN ${name} IS NULL THEN 'NULL'
    WHEN CHARSET(${name}) = 'binary' AND HEX(${name}) <> HEX(CAST(${name} AS BINARY)) THEN CONVERT(${name} USING utf8mb4)
    ELSE CONVERT(CONCAT('_', CHARSET(${name}), ' X''', HEX(${name}), ''' COLLATE \`', COLLATION(${name}), '\`') USING utf8mb4) END`;
  return `CONCAT(${literal(`SET ${name} = `)}, ${value})`;
}
