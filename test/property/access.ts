// Policies and grants, laid over a random change: whatever it does to a table happens under them.
import fc from 'fast-check';
import { grant, policy } from '../support/source';
import { byUid, type Model, type Table } from './model';

/** Every server has the first two. */
export const ROLES = ['pg_monitor', 'pg_signal_backend', 'PUBLIC'];

const PRIVILEGES = ['SELECT', 'INSERT', 'UPDATE'];

/** Each seed is one policy or grant. Most are on both sides, some on one, and some differ between them. */
export const randomAccess = fc.array(fc.noBias(fc.array(fc.nat(719), { minLength: 8, maxLength: 8 })), {
  maxLength: 12,
});

export function withAccess({ before, after }: { before: Model; after: Model }, seeds: number[][]) {
  const models = [structuredClone(before), structuredClone(after)];
  const owners = models.flatMap(({ tables, views }) => [...tables, ...views]);
  seeds.forEach(([which, fate, ...picks], position) => {
    const { uid, columns } = owners[which % owners.length];
    models.forEach((model, side) => {
      const owner = byUid([...model.tables, ...model.views], uid);
      if (!owner || fate % 6 === side) return;
      const own = picks.map((pick, i) => (side === 1 && fate % 6 === 2 && i === which % 6 ? pick + 1 : pick));
      const column = 'key' in owner ? byUid(owner.columns, columns[own[1] % columns.length]['uid']) : undefined;
      (owner.access ??= []).push(sourceOf(owner, column?.name, position, own, model));
    });
  });
  return { before: models[0], after: models[1] };
}

function sourceOf(owner, column: string | undefined, position: number, picks: number[], model: Model): string | null {
  const [kind, , role, privilege, form, extra] = picks;
  const to = [ROLES[role % ROLES.length]];
  if (column === undefined || kind % 2 === 0) {
    if (form % 4 === 0 && owner.numbering)
      return grant({ to, privileges: ['USAGE'], sequenceOf: owner.columns[0].name });
    const columns = column !== undefined && form % 2 === 1 ? [column] : undefined;
    const withGrantOption = extra % 4 === 0 && to[0] !== 'PUBLIC';
    return grant({ to, privileges: [PRIVILEGES[privilege % PRIVILEGES.length]], columns, withGrantOption });
  }
  owner.rowSecurity = true;
  const other: Table = byUid(model.tables, extra % 8);
  const path =
    other &&
    [other.schema, other.name]
      .filter(Boolean)
      .map((name) => `"${name}"`)
      .join('.');
  const using = other
    ? `EXISTS (SELECT FROM ${path} o WHERE o."${other.columns[0].name}" > 0)`
    : `"${column}" IS NOT NULL`;
  const withCheck = form % 3 === 0 ? 'true' : undefined;
  return policy({ name: `rule ${position}`, to, using, withCheck, restrictive: privilege % 3 === 0 });
}
