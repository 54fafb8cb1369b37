import type { Right } from '../../ingot/access';
import { securable, securableKey } from '../../ingot/grants';
import type { SqlObject } from '../../ingot/ingot';
import { isAccessKind } from '../../ingot/kinds';
import { namesIn } from '../../sql/names';
import type { Quoting } from '../../sql/quoting';
import type { Change } from '../change';
import { securablesMadeBy } from './holdings';

export interface Group {
  readonly changes: readonly Change[];
  /** They commit together. */
  readonly together: boolean;
}

/**
 * Groups the changes of a plan that commits step by step, so that no committed state has less protection than both the
 * start and the end. An object is made together with its privileges, and all else that says who may do what changes in
 * one transaction. What need not lie between its ends is moved out, to keep its locks short.
 */
export function inTransactions(changes: readonly Change[], quoting: Quoting): Group[] {
  const groups = withTheirPrivileges(changes, quoting);
  const protection = new Protection(changes, quoting);
  const isPart = ({ changes: [head] }: Group): boolean => head !== undefined && protection.isChangedBy(head);
  const [start, end] = [groups.findIndex(isPart), groups.findLastIndex(isPart) + 1];
  if (start < 0) return groups;

  const span = groups.slice(start, end).flatMap((group) => group.changes);
  // A new value of an enum cannot be used in the transaction that adds it.
  const movesEnums = span.some(
    (change) => change.kind === 'renameEnumValue' || (change.kind === 'rename' && change.object.kind === 'enum'),
  );
  const earlier: Change[] = movesEnums ? [] : span.filter(({ kind }) => kind === 'addEnumValue');
  const [inside, later]: [Change[], Change[]] = [[], []];
  for (const change of span.filter((each) => !earlier.includes(each)).reverse())
    (canFollow(change, inside, quoting) ? later : inside).unshift(change);
  return [
    ...groups.slice(0, start),
    { changes: earlier, together: false },
    { changes: inside, together: true },
    { changes: later, together: false },
    ...groups.slice(end),
  ];
}

function withTheirPrivileges(changes: readonly Change[], quoting: Quoting): Group[] {
  const groups: Change[][] = [];
  let made: string[] = [];
  for (const change of changes) {
    const objects = change.kind === 'privileges' && 'on' in change ? [change.on].flat() : [];
    if (objects.some((on) => made.includes(securableKey(on)))) {
      groups.at(-1)?.push(change);
    } else {
      groups.push([change]);
      made = securablesMadeBy(change, quoting).map(securableKey);
    }
  }
  const isSecured = (change: Change): boolean =>
    change.kind === 'createTable' && change.table.rowSecurity !== undefined;
  return groups.map((group) => ({ changes: group, together: group.length > 1 || group.some(isSecured) }));
}

class Protection {
  /** In the SQL objects that protect, and the tables of the policies that are dropped. */
  readonly #names = new Set<string>();
  /** The tables that someone may no longer read whole, and so must not find a new column in. */
  readonly #closed = new Set<string>();

  constructor(
    changes: readonly Change[],
    private readonly quoting: Quoting,
  ) {
    for (const change of changes) {
      if (change.kind === 'privileges' && change.action === 'revoke' && change.rights.some(readsAll))
        this.#closed.add(securableKey(change.on));
      if (!('object' in change) || !this.isChangedBy(change)) continue;
      const { object } = change;
      if (object.kind === 'sql') for (const name of namesOf(object.definition, quoting)) this.#names.add(name);
      if (object.kind === 'policy' && change.kind === 'drop') this.#names.add(object.table.name.toLowerCase());
    }
  }

  isChangedBy(change: Change): boolean {
    if (change.kind === 'privileges') return change.action !== 'require';
    if (change.kind === 'addColumn') return this.#closed.has(securableKey(securable('table', change.table)));
    if (change.kind === 'createTable' || change.kind === 'dropTable')
      return this.#names.has(change.table.name.toLowerCase());
    if (change.kind !== 'create' && change.kind !== 'drop' && change.kind !== 'replace') return false;
    const { kind, definition } = change.object;
    if (kind !== 'sql') return kind !== 'role' && isAccessKind(kind);
    const names = namesOf(definition, this.quoting);
    return ['policy', 'security', 'security_barrier', 'revoke'].some((word) => names.has(word));
  }
}

function readsAll({ privilege, column }: Right): boolean {
  return privilege === 'SELECT' && column === undefined;
}

/** Whether it reads the whole table, and none of the others needs it. */
function canFollow(change: Change, others: readonly Change[], quoting: Quoting): boolean {
  if (change.kind !== 'create' || !['index', 'unique', 'check', 'foreignKey'].includes(change.object.kind))
    return false;
  // A rule that holds before and after must not lapse between.
  if (change.restored) return false;
  const name = change.object.definition.name.toLowerCase();
  return others.every((other) => {
    if (!('object' in other)) return ['privileges', 'dropColumn', 'dropTable'].includes(other.kind);
    const { kind, definition } = other.object;
    if (kind === 'sql')
      return !namesOf(definition, quoting).has(name) && !namesOf(definition, quoting).has('references');
    return isAccessKind(kind) || ['view', 'routine', 'trigger'].includes(kind);
  });
}

function namesOf({ up, down }: SqlObject, quoting: Quoting): ReadonlySet<string> {
  return namesIn([...up, ...down].join('\n'), quoting);
}
