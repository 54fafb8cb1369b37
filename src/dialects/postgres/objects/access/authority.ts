import { PUBLIC, type Securable } from '../../../../ingot/access';
import { describeSecurable, securableKey } from '../../../../ingot/grants';
import type { Transfer } from '../../../../plan/change';
import { keyBy } from '../../../../support/collections';
import { guard, type PlannedStep } from '../../../shared/ddl/planned-step';
import { schemaText } from '../../ddl/alter-table';
import { quoteName, quoteQualified, quoteText } from '../../quote';

/** Where the account may not grant or revoke, the server only warns, and changes nothing. */
export function requireAuthority(transfers: readonly Transfer[]): PlannedStep[] {
  const changed = transfers.flatMap(({ on, matters }) => (matters && on.kind !== 'schema' ? on : []));
  const objects = [...keyBy(changed, securableKey).values()];
  return [
    ...transfers.filter(({ on }) => on.kind === 'schema').flatMap(ofSchema),
    ...owning(
      objects.filter(({ parameters }) => parameters === undefined),
      (on) => `to_regclass(${quoteText(quoteQualified(on))})`,
      (list) => `SELECT FROM pg_class WHERE oid IN (${list}) AND NOT pg_has_role(relowner, 'USAGE')`,
    ),
    ...owning(
      objects.filter(({ parameters }) => parameters !== undefined),
      ({ schema, name }) => `(to_regnamespace(${schemaText(schema)}), ${quoteText(name)})`,
      (list) => `SELECT FROM pg_proc WHERE (pronamespace, proname) IN (${list}) AND NOT pg_has_role(proowner, 'USAGE')`,
    ),
  ];
}

function owning(
  objects: readonly Securable[],
  identify: (on: Securable) => string,
  query: (list: string) => string,
): PlannedStep[] {
  if (objects.length === 0) return [];
  const message = `Only the owner can change the privileges on ${objects.map(describeSecurable).join(', ')}. Migrate as that role, or a member of it.`;
  return [guard(query(objects.map(identify).join(', ')), message)];
}

/** A schema is often an administrator's, who may have done it already. */
function ofSchema({ action, on, roles, rights }: Transfer): PlannedStep[] {
  return roles.flatMap((role) =>
    rights.map(({ privilege }) => {
      const grantee = role === PUBLIC ? '0' : `to_regrole(${quoteText(quoteName(role))})`;
      const lines = [
        `SELECT FROM pg_namespace WHERE oid = to_regnamespace(${schemaText(on.name || undefined)})`,
        `AND NOT has_schema_privilege(oid, '${privilege} WITH GRANT OPTION')`,
        `AND (${grantee}, '${privilege}') ${action === 'grant' ? 'NOT IN' : 'IN'} (SELECT grantee, privilege_type FROM aclexplode(nspacl))`,
      ];
      const what = `${privilege} on ${describeSecurable(on)} ${action === 'grant' ? 'to' : 'from'} ${role}`;
      return guard(lines.join('\n  '), `This account may not ${action} ${what}. Have the schema's owner do it first.`);
    }),
  );
}
