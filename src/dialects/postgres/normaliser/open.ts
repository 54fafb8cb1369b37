import type { ColumnDefault, ColumnType } from '../../../ingot/column';
import { holdTrials, type Trial } from '../../shared/catalog/judging';
import type { Normaliser, Pair } from '../../shared/catalog/normaliser';
import type { Connection } from '../../shared/connection/connection';
import { quoteName, quoteQualified, quoteText } from '../quote';
import { formatType } from '../schema/types';
import { AS_STATED } from '../settings';
import { essenceOf } from './essence';
import { expressionMethod, type Terms } from './expressions';
import { queryMethod } from './queries';
import { settle } from './settle';
import { signatureTerms } from './signatures';

export async function openPostgresNormaliser(connection: Connection): Promise<Normaliser> {
  const classes = await connection.query<{ name: string }>('SELECT opcname AS name FROM pg_opclass WHERE opcdefault');
  const usualClasses = new Set(classes.map(({ name }) => name));
  const [expressions, queries] = [expressionMethod(connection), queryMethod(connection)];

  function trialOf(pair: Pair): Trial {
    if (pair.kind === 'query') return { method: queries, question: pair };
    if (pair.kind === 'policyCondition') {
      const rows = `unnest(NULL::${quoteQualified(pair.table)}[]) AS ${quoteName(pair.table.name)}`;
      const query = (sql: string): string => `SELECT (${sql}\n)::boolean AS passes FROM ${rows}`;
      return { method: queries, question: { kind: 'query', expected: query(pair.expected), found: query(pair.found) } };
    }
    if (pair.kind === 'statements') {
      const [ours, theirs] = [pair.expected, pair.found].map(essenceOf);
      if (!ours || !theirs) return undefined;
      return (
        ours.facts === theirs.facts && {
          method: queries,
          question: { kind: 'query', expected: ours.query, found: theirs.query },
        }
      );
    }
    const terms = termsOf(pair);
    return terms !== undefined && { method: expressions, question: terms };
  }

  return {
    settle: (ingot) => settle(ingot, usualClasses),
    // A literal was read under the account's settings by an older migration, and under stated ones by a newer.
    async judge(pairs) {
      const trials = pairs.map(trialOf);
      const verdicts = await holdTrials(connection, trials);
      const doubted = trials.map((trial, i) => verdicts[i]?.kind !== 'same' && trial);
      const again = await holdTrials(connection, doubted, AS_STATED);
      return verdicts.map((verdict, i) => (again[i]?.kind === 'same' ? again[i] : verdict));
    },
  };
}

function termsOf(pair: Exclude<Pair, { kind: 'query' | 'statements' }>): Terms | undefined {
  switch (pair.kind) {
    case 'expression':
    case 'bounds':
    case 'condition':
    case 'policyCondition':
    case 'triggerCondition': {
      // An array of the table's row type gives its columns without the right to read the table.
      const rows = `unnest(NULL::${quoteQualified(pair.table)}[])`;
      const from =
        pair.kind === 'triggerCondition'
          ? `${rows} AS old, ${rows} AS new`
          : `${rows} AS ${quoteName(pair.table.name)}`;
      return { from, terms: [[castTo(pair.type, pair.expected), castTo(pair.type, pair.found)]] };
    }
    case 'valueCondition':
      // OFFSET keeps the planner from folding the NULL into the conditions.
      return {
        from: `(SELECT ${castTo(pair.type, 'NULL')} AS value OFFSET 0) d`,
        terms: [[pair.expected, pair.found]],
      };
    case 'default': {
      const cast = (value: ColumnDefault): string =>
        castTo(pair.type, value.kind === 'literal' ? quoteText(value.value) : value.sql);
      return { terms: [[cast(pair.expected), cast(pair.found)]] };
    }
    case 'type':
      return { terms: [[`NULL::${pair.expected}`, `NULL::${pair.found}`]] };
    case 'signature': {
      const terms = signatureTerms(pair);
      return terms && { terms };
    }
  }
}

function castTo(type: ColumnType | undefined, sql: string): string {
  return type ? `(${sql}\n)::${formatType(type)}` : sql;
}
