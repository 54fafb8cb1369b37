import type { ColumnDefault } from '../../../ingot/column';
import { wording } from '../../../sql/wording';
import { holdTrials, type Trial } from '../../shared/catalog/judging';
import type { Normaliser, Pair } from '../../shared/catalog/normaliser';
import type { Connection } from '../../shared/connection/connection';
import { openSource, type Row } from '../catalog/source';
import { quoteText } from '../quote';
import { constantMethod, expressionMethod, queryMethod } from './expressions';
import { literalMethod } from './literals';
import { modernName, settle } from './settle';

export async function openMysqlNormaliser(connection: Connection): Promise<Normaliser> {
  const source = await openSource(connection);
  const charsets = await source.rows<Row<'name' | 'usual'>>(
    'SELECT character_set_name AS name, default_collate_name AS usual FROM information_schema.character_sets',
  );
  const usualCollations = new Map(charsets.map(({ name, usual }) => [modernName(name), usual]));
  const [expressions, queries, literals] = [expressionMethod(source), queryMethod(source), literalMethod(source)];

  const constants = constantMethod(source);

  function trialOf(pair: Pair): Trial {
    switch (pair.kind) {
      case 'expression':
      case 'condition':
      case 'policyCondition':
      case 'triggerCondition':
      case 'valueCondition':
        return { method: expressions, question: pair };
      case 'bounds':
        return { method: constants, question: pair };
      case 'default': {
        const { expected, found, table, type } = pair;
        if (expected.kind === 'literal' && found.kind === 'literal') {
          return { method: literals, question: { type, expected: expected.value, found: found.value } };
        }
        const question = { kind: 'expression', table, expected: sqlOf(expected), found: sqlOf(found) };
        return { method: expressions, question };
      }
      case 'query':
        return { method: queries, question: pair };
      // The server keeps parameters as they were written, and types have been settled.
      case 'signature':
        return (
          wording(pair.expected.parameters, 'mysql') === wording(pair.found.parameters, 'mysql') &&
          pair.expected.returns === pair.found.returns
        );
      case 'type':
        return false;
      case 'statements':
        return undefined;
    }
  }

  return {
    settle: (ingot) => settle(ingot, { source, usualCollations }),
    judge: (pairs) => holdTrials(connection, pairs.map(trialOf)),
  };
}

function sqlOf(value: ColumnDefault): string {
  return value.kind === 'literal' ? quoteText(value.value) : value.sql;
}
