import { PUBLIC, type Grant } from '../../../ingot/access';
import { schemaSecurable, securableKey, securablesOf } from '../../../ingot/grants';
import type { Ingot } from '../../../ingot/ingot';
import { nameKey } from '../../../ingot/names';
import { namedIn } from '../../../ingot/objects';
import type { Attached } from './catalog';

interface ManagedAccess {
  readonly ingot: Ingot;
  readonly otherRoles: readonly string[];
  readonly unmodelled: readonly string[];
}

/** Of all the server's roles and grants, keeps the managed roles, and what they hold on the ingot's objects. */
export function managedAccess(ingot: Ingot, roles: readonly string[], sqlObjects: readonly Attached[]): ManagedAccess {
  if (ingot.roles.length === 0) return { ingot, otherRoles: [], unmodelled: [] };
  const subjects = sqlObjects.map(({ subject }) => subject);
  const schemas = [{}, ...namedIn(ingot), ...ingot.extensions, ...subjects].map(
    ({ schema }: { schema?: string }) => schema,
  );
  const ours = new Set([...securablesOf(ingot), ...schemas.map(schemaSecurable)].map(securableKey));
  const inSql = new Set(subjects.map(nameKey));
  const isOurs = ({ on }: Grant): boolean => ours.has(securableKey(on));
  const isManaged = ({ role }: Grant): boolean => roles.includes(role);
  // The server gives that to every routine.
  const isUsual = ({ role, on }: Grant): boolean => role === PUBLIC && on.parameters !== undefined;

  const grants = ingot.grants.filter(isOurs);
  const others = grants.filter((grant) => !isManaged(grant) && !isUsual(grant)).map(({ role }) => role);
  const open = new Set(grants.filter(isUsual).map(({ on }) => securableKey(on)));
  const isClosed = !roles.includes(PUBLIC) && open.size < ingot.routines.length;
  return {
    ingot: {
      ...ingot,
      roles: ingot.roles.filter(({ name }) => roles.includes(name)),
      grants: grants.filter(isManaged),
    },
    otherRoles: [...new Set([...others, ...(isClosed ? [PUBLIC] : [])])].sort(),
    unmodelled: ingot.grants
      .filter((grant) => isManaged(grant) && !isOurs(grant) && !isUsual(grant) && inSql.has(nameKey(grant.on)))
      .map(({ name }) => `the grant ${name}, since no entity defines that object`),
  };
}
