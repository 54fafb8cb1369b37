import { policyRoles, roleName, type Securable } from '../../../ingot/access';
import { PRIVILEGES } from '../../../ingot/grants';
import type { Annotation } from '../../annotations';
import type { Granting, GrantSettings, PolicySettings, SchemaGrantDefinition } from '../../decorators/access-options';
import type { GrantDraft, Origin, PolicyDraft } from '../../draft';
import type { Report } from '../../report';
import {
  CONDITION,
  FLAG,
  NAME,
  expecting,
  oneOf,
  readOptions,
  required,
  type Expectation,
  type ShapeOf,
} from '../options';
import { conditionOf, flag, upper } from './values';

function someOf(item: Expectation, phrase: string): Expectation {
  return expecting(
    phrase,
    (value) => Array.isArray(value) && value.length > 0 && value.every((each) => item.accepts(each)),
  );
}

// An empty list must not come to mean every role, or the whole table.
const ROLES = someOf(NAME, 'a list of one role or more');

const POLICY: ShapeOf<PolicySettings> = {
  name: required(NAME),
  for: oneOf('ALL', 'SELECT', 'INSERT', 'UPDATE', 'DELETE'),
  to: ROLES,
  using: CONDITION,
  withCheck: CONDITION,
  restrictive: FLAG,
};

const GRANTING: ShapeOf<Granting<string>> = {
  to: required(ROLES),
  privileges: required(someOf(oneOf('ALL', ...PRIVILEGES), `a list of ALL, ${PRIVILEGES.join(', ')}`)),
  withGrantOption: FLAG,
};

const GRANT: ShapeOf<GrantSettings> = {
  ...GRANTING,
  columns: someOf(NAME, 'a list of one column or more'),
  sequenceOf: NAME,
};

export const SCHEMA_GRANT: ShapeOf<SchemaGrantDefinition> = { ...GRANTING, schema: NAME };

export const GRANTS = expecting('a list of grants', Array.isArray);

export function draftPolicy(origin: Annotation, report: Report): PolicyDraft | undefined {
  const settings = readOptions<PolicySettings>(origin.args[0], POLICY, origin, report);
  if (!settings) return undefined;
  const { name, to, using, withCheck, restrictive } = settings;
  const command = upper(settings.for ?? 'ALL');
  return {
    origin,
    name,
    for: command === 'ALL' ? undefined : command,
    to: policyRoles(to),
    using: using && conditionOf(using),
    withCheck: withCheck && conditionOf(withCheck),
    restrictive: flag(restrictive),
  };
}

/** Of a `@Grant`. */
export function draftGrant(origin: Annotation, on: Securable, report: Report): GrantDraft[] {
  const settings = readOptions<GrantSettings>(origin.args[0], GRANT, origin, report);
  return settings
    ? [{ ...grantDraft(settings, on, origin), columns: settings.columns, sequenceOf: settings.sequenceOf }]
    : [];
}

/** Of a definition's `grants`. */
export function draftGrants(listed: readonly unknown[], on: Securable, origin: Origin, report: Report): GrantDraft[] {
  return listed.flatMap((each) => {
    const settings = readOptions<Granting<string>>(each, GRANTING, origin, report);
    return settings ? grantDraft(settings, on, origin) : [];
  });
}

export function grantDraft(
  { to, privileges, withGrantOption }: Granting<string>,
  on: Securable,
  origin: Origin,
): GrantDraft {
  return { origin, on, to: to.map(roleName), privileges: privileges.map(upper), grantable: flag(withGrantOption) };
}
