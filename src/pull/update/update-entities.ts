import type { Annotation } from '../../entities/annotations';
import { OWN_VOCABULARY } from '../../entities/decorators/decorators';
import type { Difference } from '../../ingot/difference';
import { nameKey, sameName } from '../../ingot/names';
import { keyOf, tableKey, type ObjectKey } from '../../ingot/object-keys';
import { describeKey, type SchemaObject } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import { groupBy } from '../../support/collections';
import { viewDecorator } from '../design/definitions';
import { designFor, type Design } from '../design/design';
import { designClasses, nameClasses } from '../design/new-classes';
import { DEFINED_KINDS, designDefinitions, type NewDefinitions } from '../design/new-definitions';
import type { Edits, Situation } from '../situation';
import { newFiles } from '../source/new-files';
import { printDefinition } from '../source/print';
import { isOptions, type DefinitionSource } from '../source/syntax';
import { changeDefinition, commentOutDefinition, fileOfKind, keepDefinedEnums, removeDefinition } from './definitions';
import { applyChanges } from './edited-call';
import { updateGrants } from './grants';
import { attach, nameJunction, removeRelationsThrough, removeRelationsTo } from './relations';
import { updateTable } from './tables';
import { ofKind, paired, tableUpdate, type Update } from './update';
import { Workspace } from './workspace';

/** Edits the files that exist, and adds those that are lacking. */
export function updateEntities(situation: Situation, after: Design): Edits {
  const { survey, differences, moved = [], dialect, destination } = situation;
  const workspace = new Workspace(survey, after.names, destination.extension);
  const update: Update = { survey, workspace, before: designFor(survey.ingot, dialect, after.names), after, notes: [] };
  keepDefinedEnums(update);
  for (const definition of moved) removeDefinition(keyOf({ kind: 'sql', definition }), update);
  const added = [
    ...updateDefinitions(differences, update),
    ...updateClasses(differences, update),
    ...updateGrants(differences, update),
  ];
  nameClasses(added, after);
  const definitions = designDefinitions(added, after, (kind) => fileOfKind(kind, update));
  const { classes, attachments } = designClasses([...added, ...updateTables(differences, update)], after);
  for (const [table, each] of attachments) attach(table, each, update);
  const created = newFiles(classes, appendDefinitions(definitions, update), destination.extension);
  return { files: new Map([...created, ...workspace.finish()]), notes: update.notes };
}

/** Returns what is to be added, as do the next two. */
function updateDefinitions(differences: readonly Difference[], update: Update): SchemaObject[] {
  const changes = paired(
    ofKind(differences, ...DEFINED_KINDS.filter((kind) => kind !== 'grant')),
    (ours, theirs) =>
      ours.kind === 'routine' && theirs.kind === 'routine' && sameName(ours.definition, theirs.definition),
  );
  return changes.flatMap(({ key, expected, found }) => {
    if (expected && found) changeDefinition(key, expected, found, update);
    else if (expected && commentOutDefinition(key, update)) noteGone(key, 'its definition', update);
    return expected ? [] : (found ?? []);
  });
}

/** Views, and the tables that only one side has. */
function updateClasses(differences: readonly Difference[], update: Update): SchemaObject[] {
  return ofKind(differences, 'table', 'view').flatMap(({ key, expected, found }) => {
    if (!expected) return found ?? [];
    const edited = update.workspace.classOf(expected.definition);
    const head = edited?.head;
    if (head && expected.kind === 'view' && found?.kind === 'view') {
      const [[was], [now]] = [viewDecorator(expected.definition).args, viewDecorator(found.definition).args];
      if (isOptions(was) && isOptions(now)) applyChanges(head.options(), was, now);
    } else if (edited && head && !found) {
      edited.file.commentOut(head.node.getParentOrThrow());
      removeRelationsTo(expected.definition, update);
      noteGone(key, `its @${head.name}`, update);
    }
    const lost = found ? undefined : update.before.tables.get(nameKey(expected.definition));
    if (lost) removeRelationsThrough(lost, update);
    return [];
  });
}

function updateTables(differences: readonly Difference[], update: Update): SchemaObject[] {
  const byTable = groupBy(differences, ({ expected, found }) => {
    const object = expected ?? found;
    if (object && 'table' in object) return nameKey(object.table);
    return object?.kind === 'table' ? nameKey(object.definition) : undefined;
  });
  return [...update.after.tables].flatMap(([key, table]): SchemaObject | SchemaObject[] => {
    const own = byTable.get(key);
    const ours = update.before.tables.get(key);
    if (own && ours && isBareJunction(ours, update)) {
      nameJunction(ours, update);
      return { kind: 'table', definition: table };
    }
    const inTable = own && tableUpdate(table, update);
    return inTable ? updateTable(own, inTable) : [];
  });
}

/** A junction of our own gets a class once it differs from the usual one. */
function isBareJunction(table: Table, { survey, workspace }: Update): boolean {
  const origin: Partial<Annotation> | undefined = survey.originOf(tableKey(table));
  return origin?.vocabulary === OWN_VOCABULARY && !workspace.models.has(nameKey(table));
}

/** Returns those that need a new file. */
function appendDefinitions(all: NewDefinitions, { survey, workspace }: Update): NewDefinitions {
  const existing = new Set(survey.fileOf.values());
  const rest = new Map<string, readonly DefinitionSource[]>();
  for (const [path, sources] of all) {
    const file = existing.has(path) ? workspace.open(path) : undefined;
    if (!file) rest.set(path, sources);
    for (const source of sources) {
      file?.imports.addCall(source.call);
      file?.append(printDefinition(source));
    }
  }
  return rest;
}

function noteGone(key: ObjectKey, what: string, { survey, notes }: Update): void {
  const message = `${describeKey(key)} is not in the database, so ${what} was commented out.`;
  notes.push({ message, location: survey.locate(survey.originOf(key)) });
}
