import type { Securable } from '../../../../ingot/access';
import { describeSecurable, listRights } from '../../../../ingot/grants';
import type { PrivilegeChange } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { clauses, statement, type PlannedStep, type Risk } from '../../../shared/ddl/planned-step';
import { schemaText } from '../../ddl/alter-table';
import { quoteBody, quoteName, quoteQualified, quoteText } from '../../quote';
import { routineSignature } from '../routines';
import { requireAuthority } from './authority';
import { quoteRoles, requireRoles } from './roles';

export function changePrivileges(change: PrivilegeChange): PlannedStep[] {
  if (change.action === 'require')
    return [...requireRoles(change.roles, change.managed), ...requireAuthority(change.transfers)];
  const [roles, who] = [quoteRoles(change.roles), change.roles.join(', ')];
  if (change.action === 'shed') {
    const risk = !change.isNew && hazards.revokes(who, 'every privilege that the entities do not declare');
    return [privilegeStatement('REVOKE ALL', change.on, `FROM ${roles}`, risk)];
  }
  const { action, on, rights, matters } = change;
  const what = `${listRights(rights)} on ${describeSecurable(on)}`;
  if (action === 'revoke') {
    const risk = matters && hazards.revokes(who, what);
    return [privilegeStatement(`REVOKE ${listRights(rights, quoteName)}`, [on], `FROM ${roles}`, risk)];
  }
  return [undefined, true].flatMap((grantable) => {
    const given = rights.filter((right) => right.grantable === grantable);
    const to = `TO ${roles}${grantable ? ' WITH GRANT OPTION' : ''}`;
    const risk = matters && hazards.widens(`Grants ${what} to ${who}`);
    return given.length === 0 ? [] : privilegeStatement(`GRANT ${listRights(given, quoteName)}`, [on], to, risk);
  });
}

/** The objects are all of one kind. The name of the default schema shows only when the migration runs. */
function privilegeStatement(start: string, objects: readonly Securable[], end: string, risk: Risk): PlannedStep {
  if (objects[0]?.name === '') {
    const sql = `${quoteText(`${start} ON SCHEMA `)} || ${schemaText(undefined)} || ${quoteText(` ${end}`)}`;
    return statement(`DO ${quoteBody(`BEGIN EXECUTE ${sql}; END`)}`, risk);
  }
  const names = objects.map((on, position) => {
    const name = nameWithKeyword(on);
    return `${position === 0 ? `ON ${name}` : name.slice(name.indexOf(' ') + 1)}${position < objects.length - 1 ? ',' : ''}`;
  });
  return statement(clauses(start, ...names, end), risk);
}

function nameWithKeyword(on: Securable): string {
  const { kind, parameters } = on;
  if (parameters === undefined) return `${kind === 'view' ? 'TABLE' : kind.toUpperCase()} ${quoteQualified(on)}`;
  return routineSignature({ ...on, parameters, returns: kind === 'function' ? '' : undefined });
}
