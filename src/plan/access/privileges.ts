import { PUBLIC, type Right, type Securable } from '../../ingot/access';
import { same } from '../../ingot/equality';
import { schemaSecurable, securable, securableKey, securablesOf } from '../../ingot/grants';
import { schemasCreatedBy } from '../../ingot/sql-object';
import { groupBy, keyBy } from '../../support/collections';
import type { Change, PrivilegeChange, Transfer } from '../change';
import type { Comparison } from '../comparison';
import { schemasOf } from '../managers/table-manager';
import { Holdings, securablesMadeBy } from './holdings';

/**
 * Adds the changes to privileges. An object sheds its defaults as soon as it is made, and one that is made again gets its
 * grants back at once. All others come last, when the policies that limit them are in place.
 */
export function withPrivileges(changes: readonly Change[], comparison: Comparison): Change[] {
  const { before, after } = comparison;
  const isUsed = before.ingot.roles.length + after.ingot.roles.length > 0;
  const all = isUsed ? new Privileges(changes, comparison).changes() : changes;
  return [...requirements(all), ...all];
}

/** Every role that a step names, and every transfer, so that what cannot work stops the migration before its first change. */
function requirements(changes: readonly Change[]): PrivilegeChange[] {
  const managed = new Set(changes.flatMap((change) => (change.kind === 'privileges' ? change.roles : [])));
  const policies = changes.flatMap((change) => {
    if (change.kind === 'createTable') return change.table.policies;
    const isMade = change.kind === 'create' || change.kind === 'replace';
    return isMade && change.object.kind === 'policy' ? change.object.definition : [];
  });
  managed.delete(PUBLIC);
  const roles = [...new Set([...managed, ...policies.flatMap(({ to = [] }) => to)])].sort();
  const transfers = changes.filter((change) => change.kind === 'privileges' && 'matters' in change);
  if (roles.length + transfers.length === 0) return [];
  return [{ kind: 'privileges', action: 'require', roles, managed: [...managed].sort(), transfers }];
}

class Privileges {
  readonly #holdings: Holdings;
  readonly #wanted: ReadonlyMap<string, readonly { readonly role: string; readonly rights: readonly Right[] }[]>;
  readonly #made: ReadonlyMap<string, Securable>;
  readonly #roles: readonly string[];
  /** What these hold is not known, since they are new on the list. */
  readonly #listed: readonly string[];
  /** Those whose grants change. Taking a role off the list revokes nothing, but undoing its listing revokes what that granted. */
  readonly #followed: readonly string[];

  constructor(
    private readonly ordered: readonly Change[],
    private readonly comparison: Comparison,
  ) {
    const { before, after, reversing } = comparison;
    const former = before.ingot.roles.map(({ name }) => name);
    this.#roles = after.ingot.roles.map(({ name }) => name);
    this.#listed = reversing ? [] : this.#roles.filter((role) => !former.includes(role));
    this.#followed = reversing ? former : this.#roles;
    this.#holdings = new Holdings(comparison);
    this.#wanted = groupBy(after.ingot.grants, ({ on }) => securableKey(on));
    this.#made = keyBy(
      ordered.flatMap((change) => securablesMadeBy(change, after.capabilities.quoting)),
      securableKey,
    );
  }

  changes(): Change[] {
    const { before, after } = this.comparison;
    const schemas = [before, after].flatMap(({ ingot }) =>
      ingot.grants.flatMap(({ on }) => (on.kind === 'schema' && !this.#isGone(on) ? on : [])),
    );
    const all = [...keyBy([...schemas, ...securablesOf(after.ingot)], securableKey).values()];
    const last = [
      ...this.#adoption(all),
      ...all.filter((on) => !this.#isRemade(on)).flatMap((on) => this.#transfers(on)),
    ];
    const changes = this.ordered.flatMap((change) => {
      const made = securablesMadeBy(change, after.capabilities.quoting);
      const remade = made.filter((on) => this.#isRemade(on));
      return [change, ...shedding(made, this.#roles, true), ...remade.flatMap((on) => this.#transfers(on))];
    });
    // A schema that still has grants is taken for an administrator's, and stays.
    const end = changes.findLastIndex(({ kind }) => kind !== 'dropSchema') + 1;
    return changes.toSpliced(end, 0, ...last);
  }

  /** Of a schema that an SQL object drops. */
  #isGone(on: Securable): boolean {
    const { quoting } = this.comparison.after.capabilities;
    const drops = (change: Change): boolean =>
      change.kind === 'drop' &&
      change.object.kind === 'sql' &&
      schemasCreatedBy(change.object.definition, quoting).includes(on.name);
    return !this.#made.has(securableKey(on)) && this.ordered.some(drops);
  }

  #isRemade(on: Securable): boolean {
    return this.#made.has(securableKey(on)) && this.#holdings.existed(on);
  }

  #adoption(all: readonly Securable[]): PrivilegeChange[] {
    const old = all.filter((on) => on.kind !== 'schema' && !this.#made.has(securableKey(on)));
    if (old.length === 0) return [];
    const [former, kept] = [schemasOf(this.comparison.before.ingot), schemasOf(this.comparison.after.ingot)];
    const schemas = [undefined, ...[...former].filter((name) => kept.has(name))].map(schemaSecurable);
    return shedding([...schemas, ...old], this.#listed, false);
  }

  /** Roles that lose or get the same share a statement. */
  #transfers(on: Securable): Transfer[] {
    const isMade = this.#made.has(securableKey(on));
    const roles = isMade ? [...new Set([...this.#roles, ...this.#followed])] : this.#followed;
    const each = roles.flatMap((role) => this.#transfersOf(on, role, isMade));
    const alike = groupBy(each, ({ action, rights, matters }) => JSON.stringify([action, rights, matters]));
    const shared = [...alike.values()].flatMap(([first, ...rest]) =>
      first ? { ...first, roles: [first, ...rest].flatMap((one) => one.roles) } : [],
    );
    return [
      ...shared.filter(({ action }) => action === 'revoke'),
      ...shared.filter(({ action }) => action === 'grant'),
    ];
  }

  #transfersOf(on: Securable, role: string, isMade: boolean): Transfer[] {
    const wanted = this.#wanted.get(securableKey(on))?.find((grant) => grant.role === role)?.rights ?? [];
    const had = this.#holdings.of(on, role);
    // What is made again carries its old grants, unless it sheds them. A column sheds none.
    const held = isMade && this.#roles.includes(role) ? [] : had;
    const revoked = held.filter((right) => !wanted.some((other) => isSamePlace(other, right) && covers(other, right)));
    // Revoking a privilege on a table also revokes it on the table's columns.
    const left = held.filter((right) => !revoked.some((gone) => covers({ ...gone, grantable: true }, right)));
    const certain = left.filter(({ column }) => column === undefined || !this.#isAdded(on, column));
    const granted = wanted.filter((right) => !certain.some((other) => same(other, right)));
    const existed = on.kind === 'schema' ? !isMade : this.#holdings.existed(on);
    const transfer = (action: Transfer['action'], rights: readonly Right[], others: readonly Right[]): Transfer[] => {
      const matters = existed && rights.some((right) => !others.some((other) => covers(other, right)));
      return rights.length === 0 ? [] : [{ kind: 'privileges', action, on, roles: [role], rights, matters }];
    };
    return [...transfer('revoke', revoked, wanted), ...transfer('grant', granted, had)];
  }

  #isAdded(on: Securable, column: string): boolean {
    return this.ordered.some(
      (change) =>
        change.kind === 'addColumn' && change.column.name === column && same(securable('table', change.table), on),
    );
  }
}

function isSamePlace(left: Right, right: Right): boolean {
  return left.column === right.column;
}

/** Whether whoever has `right` can do all that `other` allows. */
function covers(right: Right, other: Right): boolean {
  const reaches = right.column === undefined || isSamePlace(right, other);
  return right.privilege === other.privilege && reaches && (right.grantable === true || !other.grantable);
}

/** One change for each kind of object. `PUBLIC` keeps its rights on schemas. */
function shedding(objects: readonly Securable[], managed: readonly string[], isNew: boolean): PrivilegeChange[] {
  const kinds = groupBy(objects, ({ kind, name }) => (name === '' ? '' : kind === 'view' ? 'table' : kind));
  return [...kinds.values()].flatMap((on): PrivilegeChange[] => {
    const roles = managed.filter((role) => role !== PUBLIC || on[0]?.kind !== 'schema');
    return roles.length === 0 ? [] : [{ kind: 'privileges', action: 'shed', on, roles, isNew }];
  });
}
