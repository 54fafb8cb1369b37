import type { QualifiedName } from '../ingot/ingot';
import { nameKey } from '../ingot/names';
import type { SchemaObject } from '../ingot/objects';
import type { ForeignKey, Table } from '../ingot/table';
import { entryOf, groupBy } from '../support/collections';
import { definitionCall, viewDecorator, type DefinedObject } from './design/definitions';
import type { Design } from './design/design';
import { designForeignKey, type Relation } from './design/relations';
import { designTable } from './design/tables';
import { camelCase, pascalCase } from './naming/cases';
import type { Call, ClassSource, DefinitionSource } from './source/syntax';

/** The source for what no entity has yet. */
export interface Additions {
  /** Both by file. */
  readonly classes: ReadonlyMap<string, ClassSource>;
  readonly definitions: ReadonlyMap<string, readonly DefinitionSource[]>;
  /** What new foreign keys add to classes that exist. */
  readonly attachments: ReadonlyMap<Table, Attachments>;
}

export interface Attachments {
  readonly foreignKeys: Call[];
  readonly relations: Relation[];
}

const KINDS: Readonly<Record<DefinedObject['kind'], { readonly file: string; readonly noun: string }>> = {
  extension: { file: 'extensions', noun: 'Extension' },
  enum: { file: 'enums', noun: 'Enum' },
  sequence: { file: 'sequences', noun: 'Sequence' },
  routine: { file: 'functions', noun: 'Function' },
  sql: { file: 'sql-objects', noun: 'Sql' },
};

/**
 * `added` has new top-level objects, and the new foreign keys of tables that exist. `fileOfKind` gives the file where
 * the project keeps definitions of a kind, if it has one.
 */
export function designAdditions(
  added: readonly SchemaObject[],
  fileOfKind: (kind: DefinedObject['kind']) => string | undefined,
  design: Design,
): Additions {
  const { names } = design;
  const tableOf = (name: QualifiedName): Table[] => [design.tables.get(nameKey(name)) ?? []].flat();
  const tables = added.flatMap(({ kind, definition }) => (kind === 'table' ? tableOf(definition) : []));
  const views = added.flatMap(({ kind, definition }) => (kind === 'view' ? definition : []));
  // Where two would have one name, the first to ask gets it.
  for (const owner of [...tables, ...views].sort((a, b) => Number(!!a.schema) - Number(!!b.schema)))
    names.classOf(owner);

  const definitions = designDefinitions(added, fileOfKind, design);
  const attachments = attachForeignKeys(
    [
      ...tables.flatMap((table) => table.foreignKeys.map((key) => ({ table, key }))),
      ...added.flatMap((each) =>
        each.kind === 'foreignKey' ? tableOf(each.table).map((table) => ({ table, key: each.definition })) : [],
      ),
    ],
    design,
  );
  const classes = new Map<string, ClassSource>();
  for (const table of tables) {
    classes.set(names.classOf(table).file, designTable(table, attachments.get(table) ?? noAttachments(), design));
    attachments.delete(table);
  }
  for (const view of views) {
    const { name, file } = names.classOf(view);
    classes.set(file, { name, decorators: [viewDecorator(view)], properties: [] });
  }
  return { classes, definitions, attachments };
}

function designDefinitions(
  added: readonly SchemaObject[],
  fileOfKind: (kind: DefinedObject['kind']) => string | undefined,
  design: Design,
): Map<string, DefinitionSource[]> {
  const { names, inlineEnums, enumTypes } = design;
  const defined = added.filter(
    (each): each is DefinedObject =>
      each.kind in KINDS && !(each.kind === 'enum' && inlineEnums.has(nameKey(each.definition))),
  );
  const files = new Map<string, DefinitionSource[]>();
  for (const [kind, objects] of groupBy(defined, (each) => each.kind)) {
    const file = fileOfKind(kind) ?? names.newFile(KINDS[kind].file);
    const { noun } = KINDS[kind];
    for (const object of objects) {
      const [usual, capitalised] = [camelCase(object.definition.name), pascalCase(object.definition.name)];
      const typeName = kind === 'enum' ? names.newExport(capitalised, capitalised + noun) : undefined;
      if (typeName) enumTypes.set(nameKey(object.definition), { name: typeName, file });
      const name = names.newExport(usual, `${usual || 'unnamed'}${noun}`);
      entryOf(files, file, () => []).push({ name, call: definitionCall(object, design), typeName });
    }
  }
  return files;
}

function attachForeignKeys(
  keys: readonly { table: Table; key: ForeignKey }[],
  design: Design,
): Map<Table, Attachments> {
  const attachments = new Map<Table, Attachments>();
  const designs = keys.map(({ table, key }) => ({ table, ...designForeignKey(key, table, design) }));
  for (const { table, decorator } of designs) {
    if (decorator) entryOf(attachments, table, noAttachments).foreignKeys.push(decorator);
  }
  for (const relation of [...designs.map(({ forward }) => forward), ...designs.map(({ inverse }) => inverse)]) {
    if (relation) entryOf(attachments, relation.owner, noAttachments).relations.push(relation);
  }
  return attachments;
}

function noAttachments(): Attachments {
  return { foreignKeys: [], relations: [] };
}
