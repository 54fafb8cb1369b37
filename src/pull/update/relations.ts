import { same } from '../../ingot/equality';
import type { QualifiedName } from '../../ingot/ingot';
import { nameKey } from '../../ingot/names';
import { keyOf, type ObjectOf } from '../../ingot/objects';
import { constraintOptions, sameJoin } from '../design/relations';
import type { Attachments } from '../design/tables';
import { Code } from '../source/syntax';
import type { EditedCall } from './edited-call';
import type { EditedClass } from './edited-class';
import { paired, type Change, type TableUpdate, type Update } from './update';

const RELATION = /^(?:One|Many)To(?:One|Many)$/;
const NO_CONSTRAINT = { name: undefined, onDelete: undefined, onUpdate: undefined, deferrable: undefined };

/** A decorator that describes a foreign key. */
interface Declaration {
  readonly edited: EditedClass;
  readonly call: EditedCall;
  readonly property?: string;
}

/** Changes and removes foreign keys, and returns those that are still to be added. */
export function updateForeignKeys(
  changes: readonly Change<'foreignKey'>[],
  update: TableUpdate,
): ObjectOf<'foreignKey'>[] {
  return paired(changes, (ours, theirs) => sameJoin(ours.definition, theirs.definition)).flatMap(
    ({ expected, found }) => {
      if (!expected) return found ?? [];
      const declarations = declarationsOf(expected, update);
      if (found && isSameOrder(expected, found)) {
        const options = constraintOptions(found.definition, update.to, update.after);
        declarations.forEach(({ call }, i) => {
          const isTyped = call.args[0] instanceof Code && call.args.length > 1;
          Object.assign(call.options(isTyped ? 2 : 0), i === 0 ? options : NO_CONSTRAINT);
        });
        return [];
      }
      for (const declaration of declarations) remove(declaration);
      return found && declarations.length > 0 ? found : [];
    },
  );
}

/** A class may have one end of a relation already, as when the file with the other end was deleted. */
export function attach(owner: QualifiedName, { foreignKeys, relations }: Attachments, { workspace }: Update): void {
  const edited = workspace.classOf(owner);
  for (const decorator of foreignKeys) if (!edited?.declares(decorator)) edited?.addDecorator(decorator);
  for (const { decorator, write } of relations) if (!edited?.declares(decorator)) edited?.addProperty(write());
}

/** Removes the relations that lead to a table which has gone, or through it. */
export function removeRelationsTo(table: QualifiedName, { workspace, after }: Update): void {
  const target = workspace.models.get(nameKey(table))?.className;
  for (const model of workspace.models.values()) {
    if (!after.tables.has(nameKey(model))) continue;
    for (const { property } of model.relations.filter((relation) => relation.target === target)) {
      relationsOn(model, property, workspace).forEach(remove);
    }
  }
}

/** Removes both sides of a many-to-many relation whose junction has no class, and has gone. */
export function removeJunction(keys: readonly ObjectOf<'foreignKey'>[], { workspace, survey }: Update): void {
  for (const origin of keys.map((key) => survey.originOf(keyOf(key)))) {
    const model = [...workspace.models.values()].find(({ entity }) => entity === origin?.owner);
    if (model && origin?.property !== undefined) relationsOn(model, origin.property, workspace).forEach(remove);
  }
}

function isSameOrder(
  { definition: ours }: ObjectOf<'foreignKey'>,
  { definition: theirs }: ObjectOf<'foreignKey'>,
): boolean {
  return sameJoin(ours, theirs) && same(ours.columns, theirs.columns);
}

/** Its `@ForeignKey`, its relation here, and its relation in the other class. */
function declarationsOf(key: ObjectOf<'foreignKey'>, update: TableUpdate): Declaration[] {
  const { workspace, survey, edited } = update;
  const { columns, references, referencedColumns } = key.definition;
  const [here, there] = [key.table, references].map((table) => workspace.models.get(nameKey(table)));
  const origin = survey.originOf(keyOf(key));
  const call = origin?.decorator === 'ForeignKey' ? edited.decoratorOf(origin) : undefined;
  const own = call ? [{ edited, call }] : [];
  if (!here || !there) return own;
  const properties = (model: typeof here, names: readonly string[]): (string | undefined)[] =>
    names.map((name) => model.columns.find((column) => column.name === name)?.property);
  const ends = [
    { model: here, other: there, ours: properties(here, columns), theirs: properties(there, referencedColumns) },
    { model: there, other: here, ours: properties(there, referencedColumns), theirs: properties(here, columns) },
  ];
  const relations = ends.flatMap(({ model, other, ours, theirs }) =>
    model.relations
      .filter(({ target, pairs }) => target === other.className && pairs.length === ours.length)
      .filter(({ pairs }) => pairs.every(([left, right]) => theirs[ours.indexOf(left)] === right))
      .flatMap(({ property }) => relationsOn(model, property, workspace)),
  );
  return [...own, ...relations];
}

function relationsOn(owner: QualifiedName, property: string, workspace: Update['workspace']): Declaration[] {
  const edited = workspace.classOf(owner);
  return (
    edited?.decorators(property).flatMap((call) => (RELATION.test(call.name) ? { edited, call, property } : [])) ?? []
  );
}

function remove({ edited, call, property }: Declaration): void {
  if (property === undefined) edited.removeDecorator(call);
  else edited.strip(property, [call]);
}
