import { tokenize } from '../../ingot/sql-text';
import type { StatementKind } from '../running';
import { dottedName, indexAfter, statementHeads } from '../statement-heads';
import { quoteName } from './quote';

/** A statement that cannot run in a transaction. Names are quoted, but for that of a new index. */
export type Standalone =
  | { readonly kind: 'createIndex'; readonly table: string; readonly index?: string }
  | { readonly kind: 'dropIndex'; readonly index: string }
  | { readonly kind: 'maintenance'; readonly concurrent: boolean };

const CONTROL = /^(begin|start transaction|commit|abort|prepare transaction|rollback(?!( \w+)? to ))\b/;
const SESSION =
  /^(set|reset) (?!(local|constraints|transaction) )|^select (pg_catalog \. )?set_config \( \? , \? , false \)$/;
const CREATE_INDEX = /^create (unique )?index concurrently (if not exists )?/;
const DROP_INDEX = /^drop index concurrently (if exists )?/;
const MAINTENANCE = /^(vacuum|reindex|cluster)\b/;
const STANDALONE = [CREATE_INDEX, DROP_INDEX, MAINTENANCE];

export function classify(sql: string): StatementKind {
  // Nearly every step is like this, and a large deploy has thousands.
  if (/^\s*(create|alter|drop|comment|insert|update)\s/i.test(sql) && !/;|concurrently/i.test(sql))
    return 'transactional';
  const heads = statementHeads(tokenize(sql, 'standard'));
  const [first = ''] = heads;
  // After a semicolon, END may close the body of a function.
  if (/^end\b/.test(first) || heads.some((head) => CONTROL.test(head))) return 'control';
  if (heads.length > 0 && heads.every((head) => SESSION.test(head))) return 'session';
  return heads.length === 1 && STANDALONE.some((pattern) => pattern.test(first)) ? 'standalone' : 'transactional';
}

export function readStandalone(sql: string): Standalone | undefined {
  const tokens = tokenize(sql, 'standard');
  const nameAt = (index: number): string =>
    dottedName(tokens, index)
      .map(({ value }) => quoteName(value))
      .join('.');
  const isWord = (index: number, word: string): boolean =>
    tokens[index]?.kind === 'word' && tokens[index].value === word;

  const created = indexAfter(CREATE_INDEX, tokens);
  if (created !== undefined) {
    const on = isWord(created, 'on') ? created : created + 1;
    const table = nameAt(isWord(on + 1, 'only') ? on + 2 : on + 1);
    return { kind: 'createIndex', table, index: on === created ? undefined : tokens[created]?.value };
  }
  const dropped = indexAfter(DROP_INDEX, tokens);
  if (dropped !== undefined) return { kind: 'dropIndex', index: nameAt(dropped) };
  if (indexAfter(MAINTENANCE, tokens) === undefined) return undefined;
  return { kind: 'maintenance', concurrent: tokens.some((_, index) => isWord(index, 'concurrently')) };
}
