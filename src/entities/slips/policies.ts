import type { Ingot } from '../../ingot/ingot';
import { displayName } from '../../ingot/names';
import { memberKey } from '../../ingot/object-keys';
import type { Slip } from './slip';

/** Policies that nothing enforces. */
export function policySlips({ tables, sqlObjects }: Ingot): Slip[] {
  const isInSql = (name: string): boolean =>
    sqlObjects.some(({ up }) =>
      up.some((sql) => sql.includes(name) && sql.toLowerCase().includes('row level security')),
    );
  return tables.flatMap((table) => {
    const [first] = table.policies;
    if (!first || table.rowSecurity || isInSql(table.name)) return [];
    const message = `the policies of ${displayName(table)} have no effect, since its row security is off. Add \`rowSecurity: true\` to its options.`;
    return { key: memberKey('policy', table, first.name), causes: [memberKey('rowSecurity', table, '')], message };
  });
}
