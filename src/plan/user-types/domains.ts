import type { DependencyGraph } from '../../ingot/dependencies/graph';
import { ofValueExpression } from '../../ingot/dependencies/of-user-types';
import { equivalent } from '../../ingot/equality';
import { displayName, nameOf } from '../../ingot/names';
import type { ObjectOf } from '../../ingot/objects';
import { lineageOf, namedBy, parentOf, sortedChecks, type Domain, type Typed } from '../../ingot/user-types';
import { UsageError } from '../../support/errors';
import type { ArrayColumn, Change } from '../change';
import type { Comparison } from '../comparison';
import { isMatched } from '../pairing/pairs';
import type { Fates } from './fates';

export function createDomain(domain: Domain, { after }: Comparison, restored?: boolean): Change[] {
  const inherited = domain.default ? undefined : parentOf(domain, after.ingot.domains)?.default;
  if (!inherited) return [{ kind: 'create', object: wrap(domain), restored }];
  const created = wrap({ ...domain, default: inherited });
  return [
    { kind: 'create', object: created, restored },
    { kind: 'replace', from: created, object: wrap(domain) },
  ];
}

/** Takes off the checks and the default that call something which is about to be dropped. */
export function releaseDomain(domain: Domain, { before }: Comparison, fates: Fates): [Domain, ...Change[]] {
  const lasts = (sql: string): boolean => fates.firstLost(ofValueExpression(sql, before)) === undefined;
  const checks = sortedChecks((domain.checks ?? []).filter(({ expression }) => lasts(expression)));
  const value = domain.default?.kind === 'expression' && !lasts(domain.default.sql) ? undefined : domain.default;
  if (checks?.length === domain.checks?.length && value === domain.default) return [domain];
  const released = { ...domain, checks, default: value };
  return [released, { kind: 'replace', from: wrap(domain), object: wrap(released), stage: 'teardown' }];
}

export function alterDomain(old: Domain, to: Domain, comparison: Comparison, fates: Fates): Change[] {
  const { quoting } = comparison.rules.capabilities;
  const [from, ...releasing] = releaseDomain(old, comparison, fates);
  if (equivalent(from, to, quoting)) return releasing;
  const tightens =
    (to.required && !from.required) ||
    to.checks?.some(
      (check) => !from.checks?.some(({ expression }) => equivalent({ ...check, expression }, check, quoting)),
    );
  const arrays = tightens ? arraysOf(old, comparison) : undefined;
  return [...releasing, { kind: 'replace', from: wrap(from), object: wrap(to), arrays }];
}

/** The server tests a new rule on columns of the domain, and refuses it while a column holds the domain inside a value. */
function arraysOf(domain: Domain, { before, tables }: Comparison): ArrayColumn[] {
  const { domains } = before.ingot;
  return tables.filter(isMatched).flatMap((table) =>
    table.columns.filter(isMatched).flatMap(({ from, to }): ArrayColumn[] => {
      if (!enclosedDomains(from, before).includes(domain)) return [];
      const own = namedBy(from.type, domains);
      const lineage = own ? lineageOf(own, domains) : [];
      const base = lineage.includes(domain) ? lineage.at(-1)?.type : undefined;
      if (base && !base.array)
        return [{ table: nameOf(table.to), column: { ...from, name: to.name }, plain: { ...base, array: true } }];
      const [name, path] = [displayName(domain), `${displayName(table.from)}.${from.name}`];
      throw new UsageError(
        `the server cannot test a new rule of domain ${name} while ${path} holds it inside its values.`,
        {
          hint: `Leave the domain as it is, and give new values the rule with a defineSql: ALTER DOMAIN ${name} ADD CONSTRAINT ... CHECK (...) NOT VALID.`,
        },
      );
    }),
  );
}

/** The domains that a type holds in an array or in a field, at any depth. */
export function enclosedDomains({ type }: Typed, { ingot }: DependencyGraph): Domain[] {
  const { domains, composites } = ingot;
  const reached = new Set([type]);
  for (const each of reached) {
    const parts = [namedBy(each, domains) ?? [], namedBy(each, composites)?.fields ?? []].flat();
    for (const part of parts) reached.add(part.type);
  }
  const own = type.array ? undefined : namedBy(type, domains);
  const direct = own ? lineageOf(own, domains) : [];
  return [...reached].flatMap((each) => namedBy(each, domains) ?? []).filter((domain) => !direct.includes(domain));
}

function wrap(definition: Domain): ObjectOf<'domain'> {
  return { kind: 'domain', definition };
}
