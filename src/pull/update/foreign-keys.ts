import { same } from '../../ingot/equality';
import { nameKey, sameName } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import { membersOfKind, type ObjectOf } from '../../ingot/objects';
import { constraintOptions, sameJoin } from '../design/relations';
import { oneOrMore, type Call } from '../source/syntax';
import { relationsOn, remove, removeRelationsThrough, type Declaration } from './relations';
import { paired, tableUpdate, type Change, type TableUpdate } from './update';

const NO_CONSTRAINT = { name: undefined, onDelete: undefined, onUpdate: undefined, deferrable: undefined };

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
          Object.assign(call.options(isTyped(call) ? 2 : 0), i === 0 ? options : NO_CONSTRAINT);
        });
        return [];
      }
      declarations.forEach(remove);
      removeRelationsThrough(update.from, update);
      return found && declarations.length > 0 ? found : [];
    },
  );
}

/** A foreign key that names no columns means the primary key, so it must name them before that key changes. */
export function pinReferences({ from, ...update }: TableUpdate): void {
  for (const table of update.survey.ingot.tables) {
    for (const key of membersOfKind(table, 'foreignKey')) {
      const { references, referencedColumns } = key.definition;
      const inTable = sameName(references, from) ? tableUpdate(table, update) : undefined;
      for (const { call } of inTable ? declarationsOf(key, inTable) : []) {
        if (!isTyped(call))
          call.options()[call.name === 'ForeignKey' ? 'key' : 'referenceColumn'] ??= oneOrMore(referencedColumns);
      }
    }
  }
}

function isTyped({ args }: Call): boolean {
  return args.length > 1;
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
