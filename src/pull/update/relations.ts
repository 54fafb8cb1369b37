import type { QualifiedName } from '../../ingot/ingot';
import { displayName, nameKey } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import { membersOfKind } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import { keyBy } from '../../support/collections';
import type { Attachments } from '../design/tables';
import { quoted } from '../source/literals';
import { printInline } from '../source/print';
import { isOptions, type Call } from '../source/syntax';
import type { EditedCall } from './edited-call';
import type { EditedClass } from './edited-class';
import type { Update } from './update';

const RELATION = /^(?:One|Many)To(?:One|Many)$/;

/** A decorator that describes a foreign key. */
export interface Declaration {
  readonly edited: EditedClass;
  readonly call: EditedCall;
  readonly property?: string;
}

/** A class may have one end of a relation already, as when the file with the other end was deleted. */
export function attach(owner: QualifiedName, { foreignKeys, relations }: Attachments, { workspace }: Update): void {
  const edited = workspace.classOf(owner);
  const has = (decorator: Call): boolean =>
    decorator.name === 'ManyToMany'
      ? manyToManyOf(owner, workspace).some(({ call }) => junctionOf(call) === junctionOf(decorator))
      : edited?.declares(decorator) === true;
  for (const decorator of foreignKeys) if (!has(decorator)) edited?.addDecorator(decorator);
  for (const { decorator, write } of relations) if (!has(decorator)) edited?.addProperty(write());
}

/** Removes the relations that lead to a table which has gone. */
export function removeRelationsTo(table: QualifiedName, { workspace, after }: Update): void {
  const target = workspace.models.get(nameKey(table))?.className;
  for (const model of workspace.models.values()) {
    if (!after.tables.has(nameKey(model))) continue;
    for (const { property } of model.relations.filter((relation) => relation.target === target)) {
      relationsOn(model, property, workspace).forEach(remove);
    }
  }
}

/** Removes both sides of each many-to-many relation that has this junction. */
export function removeRelationsThrough(table: Table, update: Update): void {
  sidesOf(table, update).forEach(remove);
}

/** Has both sides name their junction, so that it can have a class. */
export function nameJunction(table: Table, update: Update): void {
  for (const { call } of sidesOf(table, update)) call.options().through = displayName(table);
}

function sidesOf(junction: Table, { workspace, survey }: Update): Declaration[] {
  const origins = membersOfKind(junction, 'foreignKey').map((key) => survey.originOf(keyOf(key)));
  const joined = keyBy(junction.foreignKeys, ({ references }) => nameKey(references));
  return [...joined.values()]
    .flatMap(({ references }) => manyToManyOf(references, workspace))
    .filter(
      ({ edited, call }) =>
        junctionOf(call) === quoted(displayName(junction)) || origins.some((each) => edited.decoratorOf(each) === call),
    );
}

function manyToManyOf(owner: QualifiedName, workspace: Update['workspace']): Declaration[] {
  const members = workspace.classOf(owner)?.memberNames ?? [];
  return members
    .flatMap((name) => relationsOn(owner, name, workspace))
    .filter(({ call }) => call.name === 'ManyToMany');
}

/** As source text, in our quotes. */
function junctionOf({ args: [options] }: Call): string {
  return printInline(isOptions(options) && options.through).replace(/^"([^']*)"$/, "'$1'");
}

export function relationsOn(owner: QualifiedName, property: string, workspace: Update['workspace']): Declaration[] {
  const edited = workspace.classOf(owner);
  return (
    edited?.decorators(property).flatMap((call) => (RELATION.test(call.name) ? { edited, call, property } : [])) ?? []
  );
}

export function remove({ edited, call, property }: Declaration): void {
  if (property === undefined) edited.removeDecorator(call);
  else edited.strip(property, [call]);
}
