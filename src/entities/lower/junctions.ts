import { deriveName, nameKey } from '../../ingot/names';
import { groupBy } from '../../support/collections';
import type { ColumnDraft, ManyToManyDraft, TableDraft } from '../draft';
import type { Context } from './context';
import type { OpenTable } from './open-table';
import type { TableDirectory } from './table-directory';

/** One table's declaration of a many-to-many relation. */
interface Side {
  readonly table: OpenTable;
  readonly other: OpenTable;
  readonly relation: ManyToManyDraft & { readonly column: string };
}

/** Pairs the two sides of each many-to-many relation, and drafts the table between them. */
export function junctionsOf(tables: readonly OpenTable[], directory: TableDirectory, context: Context): TableDraft[] {
  const sides = tables.flatMap((table) =>
    (table.draft.relations ?? []).flatMap((relation): Side[] => {
      if (relation.kind !== 'manyToMany') return [];
      const other = directory.require(
        relation.target,
        table,
        relation.origin,
        `relation ${table.label}.${relation.property}`,
      );
      if (!other) return [];
      table.relations.push({
        property: relation.property,
        target: other.draft.className ?? other.label,
        many: true,
        pairs: [],
      });
      const { column } = relation;
      return column === undefined ? [] : [{ table, other, relation: { ...relation, column } }];
    }),
  );
  const byTables = groupBy(sides, ({ table, other }) =>
    JSON.stringify([nameKey(table.name), nameKey(other.name)].sort()),
  );
  // With one relation between two tables, it is enough that either side names the junction.
  const groups = [...byTables.values()].flatMap((group) => {
    const names = new Set(group.flatMap((side) => side.relation.through ?? []));
    return group.length === 2 && names.size < 2
      ? [group]
      : [...groupBy(group, (side) => side.relation.through).values()];
  });
  return groups.flatMap((group) => junctionOf(group, directory, context) ?? []);
}

function junctionOf(sides: readonly Side[], directory: TableDirectory, context: Context): TableDraft | undefined {
  const [first, second, third] = sides;
  if (!first) return undefined;
  const { origin, property } = first.relation;
  const refuse = (fault: string): undefined =>
    context.report.error(origin, `relation ${first.table.label}.${property} ${fault}`);
  if (third || (second && second.table !== first.other)) {
    return refuse(`is one of several between these tables. Give both sides of each the same \`through\`.`);
  }
  if (!second)
    return refuse(`has no other side: "${first.other.label}" needs a @ManyToMany back to "${first.table.label}".`);
  if (first.relation.column === second.relation.column) {
    return refuse(
      `and its other side both name the junction's column "${first.relation.column}". Each names the column for the other table.`,
    );
  }
  const through = first.relation.through ?? second.relation.through;
  // An entity of that name is the junction, with whatever further columns it likes.
  if (through !== undefined && directory.find(through, first.table)) return undefined;

  const ends = [first, second].sort((left, right) => compare(left.relation.column, right.relation.column));
  const columns = ends.flatMap((side) => junctionColumn(side, context) ?? []);
  if (columns.length < 2) return undefined;
  const joined = [first.table.name, second.table.name].sort((left, right) => compare(left.name, right.name));
  return {
    origin,
    schema: joined[0]?.schema,
    name:
      through ??
      deriveName(
        joined.map(({ name }) => name),
        context.capabilities.maxNameLength,
      ),
    junction: through === undefined || undefined,
    columns,
    foreignKeys: ends.map(({ relation, other }) => ({
      origin: relation.origin,
      columns: [relation.column],
      target: other.name,
      referencedColumns: relation.referencedColumn === undefined ? undefined : [relation.referencedColumn],
      onDelete: 'CASCADE',
      onUpdate: 'CASCADE',
    })),
  };
}

function junctionColumn({ table, other, relation }: Side, { report }: Context): ColumnDraft | undefined {
  const { origin, referencedColumn } = relation;
  const user = `relation ${table.label}.${relation.property}`;
  const names = referencedColumn === undefined ? other.primaryKey : other.columnNames([referencedColumn], origin, user);
  if (!names) return undefined;
  const key = names.length === 1 ? other.column(names[0] ?? '') : undefined;
  if (!key) return report.error(origin, `${user} needs a referencedColumn: "${other.label}" has no key of one column.`);
  const isText = key.type.name.endsWith('char') && (key.charset ?? key.collation) === undefined;
  const { charset, collation } = isText ? other.draft : key;
  return { origin, name: relation.column, primary: true, type: { ...key.type, verbatim: true }, charset, collation };
}

function compare(left: string, right: string): number {
  const [a, b] = [left.toLowerCase(), right.toLowerCase()];
  return a < b ? -1 : Number(a > b);
}
