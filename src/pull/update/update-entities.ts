import type { Difference } from '../../ingot/difference';
import { nameKey, sameName } from '../../ingot/names';
import { describeObject, keyOf, membersOfKind, type SchemaObject } from '../../ingot/objects';
import { groupBy } from '../../support/collections';
import { designAdditions, type Additions } from '../additions';
import { viewDecorator } from '../design/definitions';
import { designFor, type Design } from '../design/design';
import type { Edits, Situation } from '../situation';
import { printDefinition } from '../source/print';
import { isOptions, type DefinitionSource } from '../source/syntax';
import { changeDefinition, commentOutDefinition, fileOfKind, keepDefinedEnums } from './definitions';
import { applyChanges } from './edited-call';
import { attach, removeJunction, removeRelationsTo } from './relations';
import { updateTable } from './tables';
import { ofKind, paired, tableUpdate, type Update } from './update';
import { Workspace } from './workspace';

/** Edits the files that exist, and returns what needs new ones too. */
export function updateEntities(situation: Situation, after: Design): Edits & { additions: Additions } {
  const { survey, differences, dialect, destination } = situation;
  const workspace = new Workspace(survey, after.names, destination.extension);
  const update: Update = { survey, workspace, before: designFor(survey.ingot, dialect, after.names), after, notes: [] };
  keepDefinedEnums(update);
  const added = [...updateDefinitions(differences, update), ...updateClasses(differences, update)];
  const additions = designAdditions(added, (kind) => fileOfKind(kind, update), after);
  // Only now do the new enums have their types.
  const foreignKeys = updateTables(differences, update);
  const { attachments } = designAdditions(foreignKeys, () => undefined, after);
  for (const [table, each] of [...additions.attachments, ...attachments]) attach(table, each, update);
  const definitions = appendDefinitions(additions.definitions, update);
  return { files: workspace.finish(), notes: update.notes, additions: { ...additions, definitions } };
}

/** Returns what is to be added, as do the next two. */
function updateDefinitions(differences: readonly Difference[], update: Update): SchemaObject[] {
  const changes = paired(
    ofKind(differences, 'extension', 'enum', 'sequence', 'routine', 'sql'),
    (ours, theirs) =>
      ours.kind === 'routine' && theirs.kind === 'routine' && sameName(ours.definition, theirs.definition),
  );
  return changes.flatMap(({ expected, found }) => {
    if (expected && found) changeDefinition(expected, found, update);
    else if (expected && commentOutDefinition(expected, update)) noteGone(expected, 'its definition', update);
    return expected ? [] : (found ?? []);
  });
}

/** Views, and the tables that only one side has. */
function updateClasses(differences: readonly Difference[], update: Update): SchemaObject[] {
  return ofKind(differences, 'table', 'view').flatMap(({ expected, found }) => {
    if (!expected) return found ?? [];
    const edited = update.workspace.classOf(expected.definition);
    const head = edited?.head;
    if (head && expected.kind === 'view' && found?.kind === 'view') {
      const [[was], [now]] = [viewDecorator(expected.definition).args, viewDecorator(found.definition).args];
      if (isOptions(was) && isOptions(now)) applyChanges(head.options(), was, now);
    } else if (edited && head && !found) {
      edited.file.commentOut(head.node.getParentOrThrow());
      removeRelationsTo(expected.definition, update);
      noteGone(expected, `its @${head.name}`, update);
    } else if (!found && !update.workspace.models.has(nameKey(expected.definition))) {
      const junction = update.before.tables.get(nameKey(expected.definition));
      if (junction) removeJunction(membersOfKind(junction, 'foreignKey'), update);
    }
    return [];
  });
}

function updateTables(differences: readonly Difference[], update: Update): SchemaObject[] {
  const byTable = groupBy(differences, ({ expected, found }) => {
    const object = expected ?? found;
    if (object && 'table' in object) return nameKey(object.table);
    return object?.kind === 'table' ? nameKey(object.definition) : undefined;
  });
  return [...update.after.tables].flatMap(([key, table]) => {
    const own = byTable.get(key);
    const inTable = own && tableUpdate(table, update);
    return inTable ? updateTable(own, inTable) : [];
  });
}

/** Returns those that need a new file. */
function appendDefinitions(all: Additions['definitions'], { survey, workspace }: Update): Additions['definitions'] {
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

function noteGone(object: SchemaObject, what: string, { survey, notes }: Update): void {
  const message = `${describeObject(object)} is not in the database, so ${what} was commented out.`;
  notes.push({ message, location: survey.locate(survey.originOf(keyOf(object))) });
}
