import { securable } from '../../ingot/grants';
import { nameKey } from '../../ingot/names';
import type { SchemaObject } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import { entryOf, keyBy } from '../../support/collections';
import type { ClassSource } from '../source/syntax';
import { grantDecorators } from './access';
import { viewDecorator } from './definitions';
import type { Design } from './design';
import { designForeignKey } from './relations';
import { designTable, type Attachments } from './tables';

export interface NewClasses {
  /** By file. */
  readonly classes: ReadonlyMap<string, ClassSource>;
  /** What new foreign keys add to classes that exist. */
  readonly attachments: ReadonlyMap<Table, Attachments>;
}

/** Where two things would have one name, a class gets it before a definition, and the default schema before another. */
export function nameClasses(added: readonly SchemaObject[], { names }: Design): void {
  const owners = added.flatMap(({ kind, definition }) => (kind === 'table' || kind === 'view' ? definition : []));
  for (const owner of owners.filter(({ schema }) => schema === undefined)) names.classOf(owner);
  for (const owner of owners) names.classOf(owner);
}

/** `added` has the new tables and views, and the new foreign keys of tables that exist. */
export function designClasses(added: readonly SchemaObject[], design: Design): NewClasses {
  const { names, tables } = design;
  const attachments = attachForeignKeys(added, design);
  const classes = new Map<string, ClassSource>();
  for (const { kind, definition } of added) {
    const table = kind === 'table' ? tables.get(nameKey(definition)) : undefined;
    if (table) {
      classes.set(names.classOf(table).file, designTable(table, attachments.get(table) ?? noAttachments(), design));
      attachments.delete(table);
    } else if (kind === 'view') {
      const { name, file } = names.classOf(definition);
      const decorators = [...grantDecorators(securable('view', definition), design), viewDecorator(definition)];
      classes.set(file, { name, decorators, properties: [] });
    }
  }
  return { classes, attachments };
}

function attachForeignKeys(added: readonly SchemaObject[], design: Design): Map<Table, Attachments> {
  const designs = added.flatMap((object) => {
    if (object.kind !== 'table' && object.kind !== 'foreignKey') return [];
    const table = design.tables.get(nameKey(object.kind === 'table' ? object.definition : object.table));
    if (!table) return [];
    const keys = object.kind === 'table' ? table.foreignKeys : [object.definition];
    return keys.map((key) => ({ table, ...designForeignKey(key, table, design) }));
  });
  const attachments = new Map<Table, Attachments>();
  for (const { table, decorator } of designs) {
    if (decorator) entryOf(attachments, table, noAttachments).foreignKeys.push(decorator);
  }
  const relations = [
    ...designs.flatMap(({ forward }) => forward ?? []),
    ...designs.flatMap(({ inverse = [] }) => inverse),
  ];
  const distinct = keyBy(relations, ({ owner, decorator }) => JSON.stringify([nameKey(owner), decorator]));
  for (const relation of distinct.values())
    entryOf(attachments, relation.owner, noAttachments).relations.push(relation);
  return attachments;
}

function noAttachments(): Attachments {
  return { foreignKeys: [], relations: [] };
}
