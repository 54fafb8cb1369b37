import type { Capabilities } from '../../ingot/capabilities';
import { displayName } from '../../ingot/names';
import { isDefault, methodOf, partitionTree, type Partition } from '../../ingot/partitions';
import type { Table } from '../../ingot/table';
import { spellingOf } from '../../sql/wording';
import { findPartners } from './find-partners';
import type { Interview } from './interview';
import { isMatched, pairByKey, type Matched, type Pair, type PartitionPair } from './pairs';

/** A partition that is gone takes its rows with it, so it is a question, unless the server deals them out anew. */
export async function pairPartitions(
  { from, to }: Matched<Pair<Table>>,
  capabilities: Capabilities,
  interview: Interview,
  earlier: readonly PartitionPair[] | undefined,
): Promise<PartitionPair[] | undefined> {
  if (!from.partitions && !to.partitions) return undefined;
  const { quoting, partitionsAreTables } = capabilities;
  const [olds, news] = [from, to].map((table) =>
    partitionTree(table).filter(({ parent }) => partitionsAreTables || parent === undefined),
  ) as [Partition[], Partition[]];
  const method = methodOf(from.partitionBy, quoting);
  const holdsOwnRows = partitionsAreTables || method === 'range' || method === 'list';
  if (
    method !== methodOf(to.partitionBy, quoting) ||
    !holdsOwnRows ||
    (!partitionsAreTables && !overlap(from, to, capabilities))
  )
    return pairByKey(olds, news, ({ name }) => name).map((pair) => ({ ...pair, keepsRows: true }));

  const pairs = await findPartners(
    olds,
    news,
    {
      subject: 'partition',
      prefixes: [`${displayName(to)}.`, ...(partitionsAreTables ? [''] : [])],
      name: ({ name }) => name,
      // Within the same bounds of the same parent are the same rows.
      identities: [
        ({ parent, bounds = '' }, side, partnerOf) => {
          const old = side === 'old' ? olds.find(({ name }) => name === parent) : undefined;
          return `${old ? partnerOf(old)?.name : (parent ?? '')} ${spellingOf(bounds, quoting)}`;
        },
      ],
      isDerived: ({ parent }) => parent !== undefined,
      earlier,
    },
    interview,
  );
  return withDissolved(pairs);
}

function withDissolved(pairs: readonly PartitionPair[]): PartitionPair[] {
  return pairs.map((pair) => (isDissolved(pair, pairs) ? { ...pair, keepsRows: true } : pair));
}

/** It goes while one that divides it stays, which dropping it would take along. */
function isDissolved({ from: old, to }: PartitionPair, pairs: readonly PartitionPair[]): boolean {
  if (!old || to) return false;
  return pairs.some((pair) => pair.from?.parent === old.name && (pair.to !== undefined || isDissolved(pair, pairs)));
}

/** With another key, or with no partition left as it was, the table is partitioned afresh. */
function overlap(from: Table, to: Table, { quoting }: Capabilities): boolean {
  const spelt = (sql = ''): string => spellingOf(sql, quoting);
  const sameKey = spelt(from.partitionBy) === spelt(to.partitionBy);
  const isKept = (old: Partition, next: Partition): boolean =>
    sameKey ? old.name === next.name || spelt(old.bounds) === spelt(next.bounds) : false;
  return (from.partitions ?? []).some((old) => to.partitions?.some((next) => isKept(old, next)));
}

/** A partition that `up` added gives its rows back in `down`, where another may have held them before. */
export function reversePartitions(pairs: readonly PartitionPair[] | undefined): PartitionPair[] | undefined {
  const staying = pairs?.filter(isMatched) ?? [];
  const hasHeir = (added: Partition): boolean => {
    const parent = pairs?.find(({ to }) => to !== undefined && to.name === added.parent);
    if (parent?.to && !parent.from) return hasHeir(parent.to);
    return (
      isWidened(added.parent) ||
      staying.some(
        ({ from, to }) =>
          to.parent === added.parent && (isDefault(to) || from.bounds !== to.bounds || from.follows !== to.follows),
      )
    );
  };
  // New bounds above it may have brought it rows from anywhere in the table.
  const isWidened = (name: string | undefined): boolean =>
    staying.some(({ from, to }) => to.name === name && (from.bounds !== to.bounds || isWidened(to.parent)));
  const reversed = pairs?.map(({ from, to, keepsRows }) => ({
    from: to,
    to: from,
    keepsRows: keepsRows ?? (!from && to !== undefined && hasHeir(to)),
  }));
  return reversed && withDissolved(reversed);
}
