import { readPartitionBy, type Partition } from '../../../ingot/partitions';
import type { Table } from '../../../ingot/table';
import { Cursor } from '../../../sql/cursor';
import { listItems } from '../../../sql/expressions';
import type { Quoting } from '../../../sql/quoting';
import { bare, textOf, tokenize } from '../../../sql/tokens';

/** How an engine spells the expressions that stand for keys and bounds. */
export interface PartitionTerms {
  readonly quoting: Quoting;
  /** One value of all these. */
  tuple(items: readonly string[]): string;
  /** The value as that part of the key holds it. */
  coerced(value: string, part: string): string;
}

/** Rewrites each `partitionBy` and each `bounds` as an expression, so that the server can say whether two are alike. */
export function settlePartitions(table: Table, terms: PartitionTerms): Pick<Table, 'partitionBy' | 'partitions'> {
  const keyOf = (sql: string | undefined): string | undefined =>
    sql &&
    terms.tuple(
      readPartitionBy(sql, terms.quoting).flatMap(({ method, parts, count = 1 }) => [`'${method} ${count}'`, ...parts]),
    );
  const settle = (partition: Partition): Partition => {
    const { partitionBy = '' } = table.partitions?.find(({ name }) => name === partition.parent) ?? table;
    const parts = readPartitionBy(partitionBy, terms.quoting)[0]?.parts ?? [];
    return {
      ...partition,
      // A partition that is made at run time may come between two.
      follows: undefined,
      // The server chooses these by the names that columns once had, so only a pull minds them.
      indexNames: undefined,
      partitionBy: keyOf(partition.partitionBy),
      bounds: partition.bounds && terms.tuple(termsOf(partition.bounds, parts, terms)),
    };
  };
  return { partitionBy: keyOf(table.partitionBy), partitions: table.partitions?.map(settle) };
}

function termsOf(bounds: string, parts: readonly string[], terms: PartitionTerms): string[] {
  const cursor = Cursor.over(bounds, terms.quoting);
  const found: string[] = [];
  while (!cursor.isDone) {
    const tokens = cursor.skip();
    const values =
      tokens.length === 1 ? [textOf(tokens, bounds)] : listItems(textOf(tokens.slice(1, -1), bounds), terms.quoting);
    values.forEach((value, i) => {
      const words = tokenize(value, terms.quoting).map(bare);
      const isKeyword = tokens.length === 1 || /^(?:m(?:in|ax)value|modulus|remainder)$/.test(words[0] ?? '');
      const part = parts[i] ?? parts[0] ?? 'NULL';
      if (isKeyword) found.push(`'${words.join(' ').replaceAll("'", '')}'`);
      else if (words[0] === '(' && parts.length > 1) found.push(...termsOf(value, parts, terms));
      else found.push(terms.coerced(value, part));
    });
  }
  return found;
}
