import type { Capabilities } from '../../ingot/capabilities';
import { differences } from '../../ingot/difference';
import type { EnumType, Ingot } from '../../ingot/ingot';
import { sameName } from '../../ingot/names';
import { keyColumnsOf } from '../../ingot/partitions';

/**
 * The enum of a partition key that gains a value which the same migration uses. The value must be committed first,
 * since the other way round that, a new type, is closed to a key.
 */
export function keyEnumUsedAtOnce(before: Ingot, after: Ingot, { quoting }: Capabilities): EnumType | undefined {
  const partitioned = before.tables.filter(({ partitionBy }) => partitionBy !== undefined);
  const keys = partitioned.flatMap((table) => keyColumnsOf(table, quoting)).flatMap(({ type }) => type.enum ?? []);
  return after.enums.find((type) => {
    const old = keys.some((key) => sameName(key, type)) ? before.enums.find((each) => sameName(each, type)) : undefined;
    if (!old || old.values.length >= type.values.length) return false;
    const written = differences(before, after).flatMap(({ found }) =>
      found?.kind === 'enum' ? [] : JSON.stringify(found ?? ''),
    );
    return type.values.some((value) => !old.values.includes(value) && written.some((text) => text.includes(value)));
  });
}
