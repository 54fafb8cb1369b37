import { PUBLIC } from '../../../../ingot/access';
import { tokenize } from '../../../../sql/tokens';
import { guard, type PlannedStep } from '../../../shared/ddl/planned-step';
import { onlyIf } from '../../ddl/only-if';
import { quoteName, quoteText } from '../../quote';

const IS_MISSING = 'SELECT WHERE to_regrole(';

export function quoteRoles(roles: readonly string[]): string {
  return roles.map((role) => (role === PUBLIC ? role : quoteName(role))).join(', ');
}

export function requireRoles(roles: readonly string[], managed: readonly string[]): PlannedStep[] {
  const exists = (role: string): PlannedStep =>
    guard(
      `${IS_MISSING}${quoteText(quoteName(role))}) IS NULL`,
      `Role ${role} does not exist. Have an administrator run CREATE ROLE ${quoteName(role)}.`,
    );
  // Revoking from an owner would lock the deployer out of its own tables.
  const isOther = guard(
    `SELECT WHERE current_user IN (${managed.map(quoteText).join(', ')})`,
    'This account is under "roles", so it cannot own the schema. Migrate with another.',
  );
  return [...roles.map(exists), ...(managed.length > 0 ? [isOther] : [])];
}

/** For the embedded database, which has no administrator: what creates the role that this guard is about to ask for. */
export function creationOfRoleIn(sql: string): string | undefined {
  const quoted = sql.startsWith(IS_MISSING) && tokenize(sql, 'standard').find(({ kind }) => kind === 'string');
  return quoted ? onlyIf(`to_regrole(${quoteText(quoted.value)}) IS NULL`, `CREATE ROLE ${quoted.value}`) : undefined;
}
