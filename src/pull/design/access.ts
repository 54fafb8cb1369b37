import type { Grant, Policy, Securable } from '../../ingot/access';
import { same } from '../../ingot/equality';
import { ALL_PRIVILEGES, groupRights, securable, securableKey } from '../../ingot/grants';
import type { Table } from '../../ingot/table';
import { groupBy } from '../../support/collections';
import { call, type Call, type Options } from '../source/syntax';
import type { Design } from './design';

export function policyDecorator({ name, for: command, to, restrictive, using, withCheck }: Policy): Call {
  return call('Policy', { name, for: command, to: to && [...to], restrictive, using, withCheck });
}

/** Those on the table, and on the sequences of its columns. */
export function tableGrants(table: Table, design: Design): Call[] {
  const onSequences = table.columns.flatMap(({ name, generation }) => {
    if (!generation || !('sequence' in generation)) return [];
    const on = securable('sequence', { schema: table.schema, name: generation.sequence.name });
    return grantsOn(on, design).map((options) => call('Grant', { ...options, sequenceOf: name }));
  });
  return [...grantDecorators(securable('table', table), design), ...onSequences];
}

export function grantDecorators(on: Securable, design: Design): Call[] {
  return grantsOn(on, design).map((options) => call('Grant', options));
}

/** A definition's `grants`. */
export function grantList(on: Securable, design: Design): Options[] | undefined {
  const list = grantsOn(on, design);
  return list.length > 0 ? list : undefined;
}

/** A schema's grant as one for each call of `defineGrant`. */
export function splitGrant(grant: Grant): Grant[] {
  return [...groupBy(grant.rights, ({ grantable }) => grantable).values()].map((rights) => ({ ...grant, rights }));
}

export function schemaGrantCall(grant: Grant): Call {
  return call('defineGrant', { schema: grant.on.name || undefined, ...optionsOf([grant])[0] });
}

function grantsOn(on: Securable, { grants }: Design): Options[] {
  return optionsOf(grants.get(securableKey(on)) ?? []);
}

/** Roles that hold the same are named together. */
function optionsOf(grants: readonly Grant[]): Options[] {
  const each = grants.flatMap(({ on, role, rights }) => groupRights(rights).map((group) => ({ on, role, group })));
  return [...groupBy(each, ({ group }) => JSON.stringify(group)).values()].flatMap((alike) =>
    alike.slice(0, 1).map(({ on, group: { privileges, columns, grantable } }) => ({
      to: alike.map(({ role }) => role),
      privileges: privileges.length > 4 && same(privileges, ALL_PRIVILEGES[on.kind]) ? ['ALL'] : [...privileges],
      columns: columns && [...columns],
      withGrantOption: grantable,
    })),
  );
}
