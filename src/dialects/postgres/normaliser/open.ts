import type { ColumnDefault } from '../../../ingot/column';
import type { Connection } from '../../connection';
import { holdTrials, type Trial } from '../../judging';
import type { Normaliser, Pair } from '../../normaliser';
import { rendererFor } from '../../renderer';
import { quoteName, quoteQualified, quoteText } from '../quote';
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
    const terms = termsOf(pair);
    return terms !== undefined && { method: expressions, question: terms };
  }

  return {
    settle: (ingot) => settle(ingot, usualClasses),
    judge: (pairs) => holdTrials(connection, pairs.map(trialOf)),
  };
}

function termsOf(pair: Exclude<Pair, { kind: 'query' }>): Terms | undefined {
  switch (pair.kind) {
    case 'expression':
    case 'condition':
    case 'triggerCondition': {
      // An array of the table's row type gives its columns without the right to read the table.
      const rows = `unnest(NULL::${quoteQualified(pair.table)}[])`;
      const from =
        pair.kind === 'triggerCondition'
          ? `${rows} AS old, ${rows} AS new`
          : `${rows} AS ${quoteName(pair.table.name)}`;
      return { from, terms: [[pair.expected, pair.found]] };
    }
    case 'default': {
      const type = rendererFor({ dialect: 'postgres' }).formatType(pair.type);
      const cast = (value: ColumnDefault): string =>
        `(${value.kind === 'literal' ? quoteText(value.value) : `${value.sql}\n`})::${type}`;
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
