import { keyBy } from '../../../support/collections';
import type { Method } from '../../shared/catalog/judging';
import type { Connection } from '../../shared/connection/connection';

/** Expressions that must be alike in twos, and the rows that they read. */
export interface Terms {
  readonly from?: string;
  readonly terms: readonly (readonly [string, string])[];
}

export interface PlanNode {
  readonly 'Subplan Name'?: string;
  readonly Output?: readonly string[];
  readonly Plans?: readonly PlanNode[];
}

/** The planner resolves the types of both expressions, folds their constants, and prints them in one way. */
export function expressionMethod(connection: Connection): Method<Terms> {
  return {
    batchSize: 100,
    async ask(questions) {
      const selects = questions.map(({ from, terms }, i) => {
        const list = terms.flat().map((term) => `(${term}\n)`);
        return `p${i} AS MATERIALIZED (SELECT ${list.join(', ')}${from ? ` FROM ${from}` : ''})`;
      });
      const uses = questions.map((_, i) => `SELECT FROM p${i}`);
      const plan = await explain(connection, `WITH ${selects.join(', ')} ${uses.join(' UNION ALL ')}`);
      const subplans = keyBy(plan.Plans ?? [], (node) => node['Subplan Name']);
      return questions.map(({ terms }, i) => {
        const output = (subplans.get(`CTE p${i}`)?.Output ?? []).map(withOneClock);
        return output.length === terms.length * 2 && terms.every((_, n) => output[2 * n] === output[2 * n + 1]);
      });
    },
  };
}

export async function explain(connection: Connection, query: string): Promise<PlanNode> {
  const [row] = await connection.query<{ 'QUERY PLAN': readonly { Plan: PlanNode }[] }>(
    `SET LOCAL jit = off; EXPLAIN (VERBOSE, COSTS OFF, FORMAT JSON) ${query}`,
  );
  return row?.['QUERY PLAN'][0]?.Plan ?? {};
}

function withOneClock(output: string): string {
  return output.replace(/\bCURRENT_TIMESTAMP(?![\w(])|\btransaction_timestamp\(\)/g, 'now()');
}
