import { Node, type TypeAliasDeclaration } from 'ts-morph';
import { isDefinition } from '../../entities/decorators/definitions';
import { nameKey, sameName } from '../../ingot/names';
import { enumKey, keyOf, type ObjectKey } from '../../ingot/object-keys';
import { membersOfKind, looseObjectsOf, type ObjectOf } from '../../ingot/objects';
import { definitionCall, type DefinedObject } from '../design/definitions';
import { isOptions } from '../source/syntax';
import { hasColumnOption, retype, setColumnOptions } from './columns';
import { applyChanges, type EditedCall } from './edited-call';
import type { EditedFile } from './edited-file';
import { tableUpdate, type Update } from './update';

export function changeDefinition(key: ObjectKey, expected: DefinedObject, found: DefinedObject, update: Update): void {
  const { call } = update.workspace.definitionOf(update.survey.originOf(key)) ?? {};
  const [before, after] = [definitionCall(expected, update.before), definitionCall(found, update.after)];
  const [was, now] = [before.args[0], after.args[0]];
  if (call && isOptions(was) && isOptions(now)) applyChanges(call.options(), was, now);
  if (call) call.name = after.name;
  if (found.kind === 'enum') changeEnumColumns(found, update);
  if (found.kind === 'routine' && !call) changeTriggerBody(found, update);
}

/** Returns whether it could. What is commented out is not lost, though it may never have been migrated. */
export function commentOutDefinition(key: ObjectKey, update: Update): boolean {
  const { file, nodes = [] } = statementsOf(key, update) ?? {};
  for (const node of nodes) file?.commentOut(node);
  return file !== undefined;
}

export function removeDefinition(key: ObjectKey, update: Update): void {
  const { file, nodes = [] } = statementsOf(key, update) ?? {};
  for (const node of nodes) file?.remove(node);
}

/** The statements that hold a definition, unless they hold something else too. */
function statementsOf(key: ObjectKey, { workspace, survey }: Update): { file: EditedFile; nodes: Node[] } | undefined {
  const { file, call } = workspace.definitionOf(survey.originOf(key)) ?? {};
  const statement = call?.node.getFirstAncestor(Node.isStatement);
  const holder = call?.node.getParent();
  const standsAlone = Node.isVariableStatement(statement)
    ? statement.getDeclarations().every((each) => each === holder)
    : statement === holder;
  return file && call && statement && standsAlone
    ? { file, nodes: [statement, aliasOf(call) ?? []].flat() }
    : undefined;
}

/** The file that has definitions of this kind already. */
export function fileOfKind(kind: DefinedObject['kind'], { survey, workspace }: Update): string | undefined {
  const objects = looseObjectsOf(survey.ingot).filter((object) => object.kind === kind);
  const owner = objects.map((object) => survey.originOf(keyOf(object))?.owner).findLast(isDefinition);
  return owner && workspace.fileOf(owner) && survey.fileOf.get(owner);
}

/** Lets columns use the enums that `defineEnum` has made, and their types. */
export function keepDefinedEnums({ survey, workspace, before, after }: Update): void {
  for (const named of survey.ingot.enums) {
    const origin = survey.originOf(enumKey(named));
    const { call } = workspace.definitionOf(origin) ?? {};
    const [name, file] = [call && aliasOf(call)?.getName(), origin && survey.fileOf.get(origin.owner)];
    for (const { inlineEnums, enumTypes } of call ? [before, after] : []) {
      inlineEnums.delete(nameKey(named));
      if (name !== undefined && file !== undefined) enumTypes.set(nameKey(named), { name, file });
    }
  }
}

function aliasOf({ node }: EditedCall): TypeAliasDeclaration | undefined {
  const holder = node.getParent();
  if (!Node.isVariableDeclaration(holder)) return undefined;
  const aliases = node.getSourceFile().getTypeAliases();
  return aliases.find((alias) => alias.isExported() && alias.getText().includes(`typeof ${holder.getName()}.values`));
}

function changeEnumColumns({ definition }: ObjectOf<'enum'>, update: Update): void {
  for (const table of update.survey.ingot.tables) {
    for (const column of table.columns.filter(({ type }) => type.enum && sameName(type.enum, definition))) {
      const [inTable, property] = [tableUpdate(table, update), column.property ?? ''];
      const counterpart = inTable?.to.columns.find(({ name }) => name === column.name);
      if (!inTable || !counterpart?.type.enum || !sameName(counterpart.type.enum, definition)) continue;
      if (hasColumnOption(property, 'values', inTable))
        setColumnOptions(property, { values: [...definition.values] }, inTable);
      retype(column, counterpart, inTable);
    }
  }
}

function changeTriggerBody({ definition }: ObjectOf<'routine'>, { survey, workspace }: Update): void {
  for (const trigger of survey.ingot.tables.flatMap((table) => membersOfKind(table, 'trigger'))) {
    const { action } = trigger.definition;
    if (action.kind !== 'call' || !sameName(action.routine, definition)) continue;
    const options = workspace
      .classOf(trigger.table)
      ?.decoratorOf(survey.originOf(keyOf(trigger)))
      ?.options();
    if (options?.triggerFunction !== undefined) options.triggerFunction = definition.body;
  }
}
