import type { Securable } from '../../ingot/access';
import type { Difference } from '../../ingot/difference';
import { routineSecurable, securableKey } from '../../ingot/grants';
import { nameKey, sameName } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import type { SchemaObject } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import { keyBy } from '../../support/collections';
import { grantDecorators, grantList, tableGrants } from '../design/access';
import type { Call } from '../source/syntax';
import { removeDefinition } from './definitions';
import type { EditedClass } from './edited-class';
import { ofKind, type Update } from './update';

/** Writes all the grants of an object anew where one of them differs. Returns those of schemas, which are to be added. */
export function updateGrants(differences: readonly Difference[], update: Update): SchemaObject[] {
  const changed = ofKind(differences, 'grant').flatMap(
    ({ expected, found }) => (found ?? expected)?.definition.on ?? [],
  );
  const objects = [...keyBy(changed, securableKey).values()];
  const tables = new Set(objects.flatMap((on) => tableOf(on, update) ?? []));
  for (const table of tables) redecorate(update.workspace.classOf(table), tableGrants(table, update.after));
  for (const on of objects.filter((each) => !tableOf(each, update))) {
    if (on.kind === 'view') redecorate(update.workspace.classOf(on), grantDecorators(on, update.after));
    else if (on.kind !== 'schema') relist(on, update);
  }
  return objects.filter(({ kind }) => kind === 'schema').flatMap((on) => redefine(on, update));
}

/** The table whose class declares the grants. */
function tableOf(on: Securable, { after }: Update): Table | undefined {
  if (on.kind !== 'sequence') return on.kind === 'table' ? after.tables.get(nameKey(on)) : undefined;
  const owns = ({ schema, columns }: Table): boolean =>
    columns.some(
      ({ generation }) => generation && 'sequence' in generation && sameName({ ...generation.sequence, schema }, on),
    );
  return [...after.tables.values()].find(owns);
}

function redecorate(edited: EditedClass | undefined, wanted: readonly Call[]): void {
  if (!edited) return;
  for (const call of edited.decorators()) if (call.name === 'Grant') edited.removeDecorator(call);
  for (const call of wanted) edited.addDecorator(call);
}

function relist(on: Securable, { survey, workspace, after }: Update): void {
  const namesakes = survey.ingot.routines.filter((routine) => sameName(routine, on));
  // The entities may spell the parameters otherwise than the server.
  const alike = namesakes.filter(({ parameters }) => parameters.split(',').length === on.parameters?.split(',').length);
  const routine =
    namesakes.find((each) => securableKey(routineSecurable(each)) === securableKey(on)) ??
    (alike.length === 1 ? alike[0] : undefined);
  const key =
    on.kind === 'sequence'
      ? keyOf({ kind: 'sequence', definition: on })
      : routine && keyOf({ kind: 'routine', definition: routine });
  const { call } = (key !== undefined && workspace.definitionOf(survey.originOf(key))) || {};
  if (call) call.options().grants = grantList(on, after);
}

function redefine(on: Securable, update: Update): SchemaObject[] {
  const { survey, before, after } = update;
  const keys = (before.grants.get(securableKey(on)) ?? []).map((definition) => keyOf({ kind: 'grant', definition }));
  // One call may name several roles.
  for (const key of keyBy(keys, (each) => survey.originOf(each)).values()) removeDefinition(key, update);
  return (after.grants.get(securableKey(on)) ?? []).map((definition) => ({ kind: 'grant', definition }));
}
