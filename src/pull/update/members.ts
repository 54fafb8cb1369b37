import { keyOf, tableKey } from '../../ingot/object-keys';
import { membersOfKind } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import { placeMember, type ListOption, type PlacedMember } from '../design/members';
import { Code, isOptions, oneOrMore, type Value } from '../source/syntax';
import { setColumnOptions } from './columns';
import { applyChanges, innerOptions, type EditedCall } from './edited-call';
import type { Change, TableUpdate } from './update';

type MemberChange = Change<PlacedMember['kind']>;

/** Unique constraints, checks, indexes, triggers and policies. */
export function updateMembers(given: readonly MemberChange[], update: TableUpdate): void {
  const changes = withFiringOrder(given, update).filter((change) => !changeInPlace(change, update));
  const removed = changes.flatMap(({ expected }) => expected ?? []);
  // What cannot be removed must not be declared a second time.
  const stuck = new Set(removed.filter((member) => !remove(member, update)).map(keyOf));
  const added = changes.flatMap(({ found }) => (found && !stuck.has(keyOf(found)) ? found : []));
  const placements = added.flatMap((member) => placeMember(member, update.to, update.after) ?? []);
  for (const placement of placements) {
    if (placement.on === 'class') update.edited.addDecorator(placement.decorator);
    if (placement.on !== 'column') continue;
    setColumnOptions(update.after.names.propertyOf(update.to, placement.column), placement.options, update);
  }
  for (const list of ['unique', 'checkConstraint'] as const) {
    const items = placements.flatMap((each) => (each.on === 'table' && each.list === list ? each.item : []));
    updateList(list, new Set(removed.map(keyOf)), items, update);
  }
}

/** Where triggers fire from the top down, one that has moved means writing them all again. */
function withFiringOrder(changes: readonly MemberChange[], { from, to }: TableUpdate): readonly MemberChange[] {
  const previous = (member: PlacedMember | undefined): string | undefined =>
    member?.kind === 'trigger' && member.definition.action.kind === 'body'
      ? member.definition.action.follows
      : undefined;
  if (changes.every(({ expected, found }) => !expected || !found || previous(expected) === previous(found)))
    return changes;
  return [
    ...changes.filter(({ expected, found }) => (expected ?? found)?.kind !== 'trigger'),
    ...membersOfKind(from, 'trigger').map((expected) => ({ key: keyOf(expected), expected })),
    ...membersOfKind(to, 'trigger').map((found) => ({ key: keyOf(found), found })),
  ];
}

function changeInPlace({ expected, found }: MemberChange, update: TableUpdate): boolean {
  if (!expected || !found) return false;
  const call = declarationOf(expected, update);
  const [before, after] = [
    placeMember(expected, update.from, update.before),
    placeMember(found, update.to, update.after),
  ];
  if (before?.on !== 'class' || after?.on !== 'class' || call?.name !== after.decorator.name) return false;
  const [[was], [now]] = [before.decorator.args, after.decorator.args];
  if (!isOptions(was) || !isOptions(now)) return false;
  const options = call.options();
  applyChanges(options, was, now);
  if (options.triggerFunction !== undefined) Object.assign(options, { functions: undefined, functionName: undefined });
  return true;
}

/** An item of the table's lists is left to `updateList`, and an index that a foreign key brings goes with that key. */
function remove(member: PlacedMember, update: TableUpdate): boolean {
  const call = declarationOf(member, update);
  if (!call) return false;
  const property = update.survey.originOf(keyOf(member))?.property ?? '';
  if (['Index', 'Trigger', 'Policy'].includes(call.name)) update.edited.removeDecorator(call);
  else if (call.name === 'OneToOne') {
    if (member.kind === 'unique' || (member.kind === 'index' && member.definition.unique)) call.name = 'ManyToOne';
  } else if (!/^(?:Table|ForeignKey|ManyToOne|OneToMany)$/.test(call.name)) {
    const keys = member.kind === 'check' ? ['check', 'nameOfCheckConstraint'] : ['unique', 'nullsNotDistinct'];
    setColumnOptions(property, Object.fromEntries(keys.map((key) => [key, undefined])), update);
  }
  return true;
}

function updateList(
  list: ListOption,
  removed: ReadonlySet<string>,
  added: readonly Value[],
  update: TableUpdate,
): void {
  const { survey, from, edited } = update;
  const head = survey.originOf(tableKey(from));
  // The table has them in the order of the list.
  const listed = listedKinds(list, from).filter((member) => survey.originOf(keyOf(member)) === head);
  const isGone = listed.map((member) => removed.has(keyOf(member)));
  if (!edited.head || (added.length === 0 && !isGone.includes(true))) return;
  const options = innerOptions(edited.head.options());
  const written = itemsOf(options[list], listed.length);
  const items = written && [...written.filter((_, i) => !isGone[i]), ...added];
  if (items) options[list] = oneOrMore(items);
}

function listedKinds(list: ListOption, table: Table): PlacedMember[] {
  if (list === 'checkConstraint') return membersOfKind(table, 'check');
  return [...membersOfKind(table, 'unique'), ...membersOfKind(table, 'index')];
}

/** Nothing where the list is a constant, or holds a spread, so that its items cannot be told. */
function itemsOf(written: Value, count: number): Value[] | undefined {
  const isColumnList = Array.isArray(written) && written[0] instanceof Code && /^['"`]/.test(written[0].text);
  const items = written === undefined ? [] : Array.isArray(written) && !isColumnList ? written : [written];
  return items.length === count && !(written instanceof Code) ? items : undefined;
}

function declarationOf(member: PlacedMember, { edited, survey }: TableUpdate): EditedCall | undefined {
  return edited.decoratorOf(survey.originOf(keyOf(member)));
}
