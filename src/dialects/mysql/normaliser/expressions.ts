import { listItems } from '../../../sql/expressions';
import { wording } from '../../../sql/wording';
import { DatabaseError } from '../../../support/errors';
import { inAnyOrder } from '../../shared/catalog/catalog-text';
import type { Method } from '../../shared/catalog/judging';
import type { ExpressionPair, QueryPair } from '../../shared/catalog/normaliser';
import { STRING, withoutDatabase, withoutIntroducers } from '../catalog/expressions';
import type { Row, Source } from '../catalog/source';
import { quoteName } from '../quote';
import { scopeOf } from '../settings';
import { inCatalogCharset } from './settle';

const REWRITTEN_QUERY = '1003';
const MARKED_SIDES = /AS `orm start (\d+)`,([^]*?) AS `orm expected`,([^]*?) AS `orm found`/g;
const NAME = '`(?:[^`]|``)*`';
const ALIASING = new RegExp(
  `${STRING}|[()]|(?<=select |distinct |,)(${NAME}(?:\\.${NAME})+) AS (${NAME})| AS ${NAME}|${NAME}(?:\\.${NAME})+|(${NAME})`,
  'g',
);

/** After EXPLAIN, the server leaves the statement in its own words as a note. */
async function rewritten(query: string, source: Source): Promise<string> {
  // With no row wanted, the optimiser does not put the values of a one-row table in place of its columns.
  const { enter, leave } = scopeOf({ sql_select_limit: 0 });
  await source.rows(enter);
  try {
    await source.rows(`EXPLAIN ${source.mariadb ? 'EXTENDED' : 'FORMAT=TRADITIONAL'} ${query}`);
    const notes = await source.rows<Row<'code' | 'message'>>('SHOW WARNINGS LIMIT 65535');
    const note = notes.findLast(({ code }) => code === REWRITTEN_QUERY);
    if (note) return inCatalogCharset(withoutDatabase(withoutIntroducers(note.message), source.database));
  } finally {
    await source.rows(leave);
  }
  throw new DatabaseError('the server did not show how it reads it', { sqlState: '01000' });
}

export function expressionMethod(source: Source): Method<ExpressionPair> {
  return {
    batchSize: 50,
    async ask(pairs) {
      const selects = pairs.map(({ kind, table, expected, found }, i) => {
        // LENGTH gives the branches of the union one type. AND makes the server read a bare column as a condition.
        const term = (sql: string): string => `LENGTH((${sql}\n)${kind === 'expression' ? '' : ' AND RAND()'})`;
        const list = `1 AS \`orm start ${i}\`, ${term(expected)} AS \`orm expected\`, ${term(found)} AS \`orm found\``;
        return `(SELECT ${list} FROM ${quoteName(table.name)} LIMIT 0)`;
      });
      const note = await rewritten(selects.join(' UNION ALL '), source);
      const alike: boolean[] = [];
      for (const [, i, expected = '', found = ''] of note.matchAll(MARKED_SIDES)) {
        alike[Number(i)] = wording(expected, 'mysql') === wording(found, 'mysql');
      }
      return alike;
    },
  };
}

export function constantMethod(source: Source): Method<ExpressionPair> {
  return {
    batchSize: 50,
    async ask(pairs) {
      const tests = pairs.map(({ expected, found }) => `HEX(${expected}\n) <=> HEX(${found}\n)`);
      const [row] = await source.rows<Row<'alike'>>(`SELECT CONCAT('', ${tests.join(', ')}) AS alike`);
      return [...(row?.alike ?? '')].map((digit) => digit === '1');
    },
  };
}

export function queryMethod(source: Source): Method<QueryPair> {
  // A view makes up a name for a column whose expression cannot serve as one.
  const read = async (query: string, anyOrder = false): Promise<string> => {
    const note = withEqualsSorted(withAliasesResolved(await rewritten(query, source)));
    const named = note.replace(/ AS `((?:[^`]|``)*)`/g, withoutMadeUpName);
    return wording(anyOrder ? inAnyOrder(named) : named, 'mysql');
  };
  return {
    batchSize: 1,
    async ask(pairs) {
      const alike: boolean[] = [];
      for (const { expected, found, anyOrder } of pairs)
        alike.push((await read(expected, anyOrder)) === (await read(found, anyOrder)));
      return alike;
    },
  };
}

function withoutMadeUpName(alias: string, name: string): string {
  return /^(?:Name|My)_exp_|[^\p{L}\p{N}_$ ]|^$| $/u.test(name) || name.length > 64 ? '' : alias;
}

/** A view is stored with the column itself where its query sorts by that column's alias. */
function withAliasesResolved(note: string): string {
  const scopes = [new Map<string, string>()];
  return note.replace(ALIASING, (piece, column?: string, alias?: string, bare?: string) => {
    if (piece === '(') scopes.push(new Map());
    else if (piece === ')') scopes.pop();
    else if (column && alias) scopes.at(-1)?.set(alias, column);
    return (bare && scopes.findLast((scope) => scope.has(bare))?.get(bare)) ?? piece;
  });
}

/** MariaDB lists the terms that it knows to be equal in the order that it met them. */
function withEqualsSorted(note: string): string {
  return note.replace(
    /multiple equal\(([^()]*)\)/g,
    (_, list: string) => `equal(${listItems(list, 'mysql').sort().join()})`,
  );
}
