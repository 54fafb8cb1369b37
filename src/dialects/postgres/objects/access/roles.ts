import { PUBLIC } from '../../../../ingot/access';
import { tokenize } from '../../../../sql/tokens';
import { guard, type PlannedStep } from '../../../shared/ddl/planned-step';
import { onlyIf } from '../../ddl/only-if';
import { quoteName, quoteText } from '../../quote';

const IS_MISSING = 'SELECT WHERE to_regrole(';

export function quoteRoles(roles: readonly string[]): string {
  return roles.map((role) => (role === PUBLIC ? role : quoteName(role))).join(', ');
}

export function requireRole(role: string, managed: boolean): PlannedStep[] {
  const missing = `Role ${role} does not exist. Have an administrator run CREATE ROLE ${quoteName(role)}, then migrate again.`;
  // Revoking from an owner would lock the deployer out of its own tables.
  const deploys = `Role ${role} is under "roles", so it cannot own the schema. Migrate with another account.`;
  return [
    guard(`${IS_MISSING}${quoteText(quoteName(role))}) IS NULL`, missing),
    ...(managed ? [guard(`SELECT WHERE current_user = ${quoteText(role)}`, deploys)] : []),
  ];
}

/** For the embedded database, which has no administrator: what creates the role that this guard is about to ask for. */
export function creationOfRoleIn(sql: string): string | undefined {
  const quoted = sql.startsWith(IS_MISSING) && tokenize(sql, 'standard').find(({ kind }) => kind === 'string');
  return quoted ? onlyIf(`to_regrole(${quoteText(quoted.value)}) IS NULL`, `CREATE ROLE ${quoted.value}`) : undefined;
}
