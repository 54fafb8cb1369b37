import { policyRoles, PUBLIC, type Policy } from '../../../../ingot/access';
import { same } from '../../../../ingot/equality';
import { displayName } from '../../../../ingot/names';
import { memberKey } from '../../../../ingot/object-keys';
import { describeObject, type ObjectOf } from '../../../../ingot/objects';
import { hazards } from '../../../../plan/hazard-texts';
import { unwrap } from '../../../../sql/expressions';
import { flag } from '../../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../../shared/ddl/object-ddl';
import { clauses, enclosed, statement, words, type Risk } from '../../../shared/ddl/planned-step';
import type { RenderContext } from '../../../shared/ddl/render-context';
import { reproducible } from '../../catalog/expressions';
import { RELATIONS, type Source } from '../../catalog/source';
import { alterTable } from '../../ddl/alter-table';
import { quoteName, quoteQualified } from '../../quote';
import { quoteRoles } from './roles';

export interface PolicyRow {
  readonly oid: string;
  readonly table: string;
  readonly name: string;
  readonly command?: Policy['for'];
  readonly roles: readonly string[];
  readonly restrictive: boolean;
  readonly using?: string;
  readonly withCheck?: string;
}

export const POLICIES: ObjectDdl<'policy'> = {
  create({ object, restored }, context) {
    const { restrictive, to, for: command } = object.definition;
    const scope = words(restrictive && 'AS RESTRICTIVE', command && `FOR ${command}`, to && `TO ${quoteRoles(to)}`);
    const sql = clauses(`CREATE ${policyName(object)}`, scope, ...conditions(object.definition));
    return [statement(sql, !restored && !restrictive && widening('Adds', object, context))];
  },
  drop({ object, restored }, context) {
    const limited = !restored && object.definition.restrictive && !context.drops(object.table);
    return [statement(`DROP ${policyName(object)}`, limited && widening('Drops the restrictive', object, context))];
  },
  replace({ from: { definition: from }, object }, context) {
    const { to, using, withCheck } = object.definition;
    const sql = clauses(
      `ALTER ${policyName(object)}`,
      !same(from.to, to) && `TO ${quoteRoles(to ?? [PUBLIC])}`,
      ...conditions({
        using: using === from.using ? undefined : using,
        withCheck: withCheck === from.withCheck ? undefined : withCheck,
      }),
    );
    return [statement(sql, widening('Changes', object, context))];
  },
  rename: ({ object, to }) => [statement(`ALTER ${policyName(object)} RENAME TO ${quoteName(to.name)}`)],
};

export const ROW_SECURITY: ObjectDdl<'rowSecurity'> = {
  create: ({ object: { table, definition } }) => [
    alterTable(table, `ENABLE ROW LEVEL SECURITY${definition.forced ? ', FORCE ROW LEVEL SECURITY' : ''}`),
  ],
  drop: ({ object: { table, definition } }) => [
    alterTable(
      table,
      `${definition.forced ? 'NO FORCE ROW LEVEL SECURITY, ' : ''}DISABLE ROW LEVEL SECURITY`,
      hazards.widens(`Turns row security off, so that whoever may use ${displayName(table)} reaches all its rows`),
    ),
  ],
  replace: ({ object: { table, definition } }) => [
    alterTable(
      table,
      `${definition.forced ? '' : 'NO '}FORCE ROW LEVEL SECURITY`,
      !definition.forced && hazards.widens(`The policies of ${displayName(table)} no longer bind its owner`),
    ),
  ],
};

function policyName({ table, definition }: ObjectOf<'policy'>): string {
  return `POLICY ${quoteName(definition.name)} ON ${quoteQualified(table)}`;
}

function conditions({ using, withCheck }: Pick<Policy, 'using' | 'withCheck'>): (string | undefined)[] {
  return [using && `USING ${enclosed(using)}`, withCheck && `WITH CHECK ${enclosed(withCheck)}`];
}

/** Where row security is only now turned on, every row was in reach before. */
function widening(verb: string, policy: ObjectOf<'policy'>, context: RenderContext): Risk {
  if (context.creates(memberKey('rowSecurity', policy.table, ''))) return false;
  return hazards.widens(`${verb} ${describeObject(policy)}, which may put more rows in reach`);
}

export function readPolicies(source: Source): Promise<PolicyRow[]> {
  return source.rows(`
    SELECT p.oid, c.oid AS table, p.polname AS name, NOT p.polpermissive AS restrictive,
      CASE p.polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END AS command,
      ARRAY(SELECT rolname FROM pg_roles WHERE oid = ANY (p.polroles)) AS roles,
      pg_get_expr(p.polqual, c.oid) AS using, pg_get_expr(p.polwithcheck, c.oid) AS "withCheck"
    FROM ${RELATIONS} JOIN pg_policy p ON p.polrelid = c.oid ORDER BY p.polname`);
}

/** Conditions keep all the server's parentheses, as in the SQL objects that an earlier release pulled. */
export function toPolicy({ name, command, roles, restrictive, using, withCheck }: PolicyRow): Policy {
  return {
    name,
    for: command,
    to: policyRoles(roles),
    using: using && asCondition(reproducible(using)),
    withCheck: withCheck && asCondition(reproducible(withCheck)),
    restrictive: flag(restrictive),
  };
}

/** Without the parentheses around it, unless they are a subquery's. */
export function asCondition(written: string): string {
  const sql = unwrap(written, 'standard');
  return /^(?:SELECT|WITH|VALUES)\s/i.test(sql) ? `(${sql})` : sql;
}
