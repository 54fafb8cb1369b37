import { same } from '../../ingot/equality';
import { sameName } from '../../ingot/names';
import { compact } from '../../support/compact';
import type { ForeignKeyDraft, LinkDraft, OneToManyDraft, Origin } from '../draft';
import type { Context } from './context';
import type { OpenForeignKey, OpenTable } from './open-table';
import type { TableDirectory } from './table-directory';

/** One side of a relation. */
interface End {
  readonly table: OpenTable;
  readonly columns: readonly string[];
}

/** Gives each table the foreign keys that it declares, and those that relations imply. */
export class RelationResolver {
  constructor(
    private readonly directory: TableDirectory,
    private readonly context: Context,
  ) {}

  addForeignKey(table: OpenTable, { target, ...key }: ForeignKeyDraft): void {
    const user = key.columns.length === 1 ? `${table.label}.${key.columns[0]}` : `a foreign key of ${table.label}`;
    const columns = table.columnNames(key.columns, key.origin, 'a foreign key');
    const external = this.directory.external(target, table);
    const other = external ? undefined : this.directory.require(target, table, key.origin, user);
    const references = external ?? other?.name;
    const referencedColumns = other
      ? this.end(other, key.referencedColumns, key.origin, user)?.columns
      : key.referencedColumns;
    if (external && !referencedColumns)
      this.context.report.error(key.origin, `${user} needs a \`key\`: its table has no entity.`);
    if (columns && references && referencedColumns)
      this.merge(table, { ...key, columns, references, referencedColumns });
  }

  addRelation(table: OpenTable, relation: LinkDraft | OneToManyDraft): void {
    const { origin, property } = relation;
    const user = `relation ${table.label}.${property}`;
    const other = this.directory.require(relation.target, table, origin, user);
    if (!other) return;
    const link = relation.kind === 'link' ? relation : asLink(relation, table, other);
    const [here, there] = [this.end(table, link.here, origin, user), this.end(other, link.there, origin, user)];
    if (!here || !there) return;
    table.relations.push({
      property,
      target: other.draft.className ?? other.label,
      many: link.many,
      pairs: pairsOf(here, there),
    });
    if (!link.constraint) return;
    const holder = link.holder === 'either' ? holderOf(here, there) : link.holder;
    const [from, to] = holder === 'here' ? [here, there] : [there, here];
    const [columns, references, referencedColumns] = [from.columns, to.table.name, to.columns];
    const isReversed = (key: OpenForeignKey): boolean =>
      joins(key, { columns: to.columns, references: from.table.name, referencedColumns: columns });
    if (link.holder === 'either' && from.table !== to.table && to.table.foreignKeys.some(isReversed)) {
      const advice = 'Keep the relation only on the entity that holds the foreign key.';
      return this.context.report.error(
        origin,
        `${user} joins two keys, and either could refer to the other. ${advice}`,
      );
    }
    this.merge(from.table, { ...link.constraint, origin, columns, references, referencedColumns });
    if (link.unique && !from.table.isUnique(columns)) from.table.uniques.push({ origin, columns });
  }

  private end(
    table: OpenTable,
    references: readonly string[] | undefined,
    origin: Origin,
    user: string,
  ): End | undefined {
    const columns = references ? table.columnNames(references, origin, user) : table.primaryKey;
    if (columns?.length !== 0) return columns && { table, columns };
    return this.context.report.error(origin, `${user} needs the primary key of "${table.label}", which has none.`);
  }

  /** Both ends of a relation, and a `@ForeignKey` on its column, describe one constraint. */
  private merge(table: OpenTable, key: OpenForeignKey): void {
    const isNamedApart = (other: OpenForeignKey): boolean => Boolean(other.name && key.name && other.name !== key.name);
    const position = table.foreignKeys.findIndex((other) => joins(other, key) && !isNamedApart(other));
    const known = table.foreignKeys[position];
    if (!known) return void table.foreignKeys.push(key);
    for (const option of ['onDelete', 'onUpdate', 'deferrable'] as const) {
      if (!known[option] || !key[option] || known[option] === key[option]) continue;
      const subject = `the foreign key on ${table.label} (${key.columns.join(', ')})`;
      this.context.report.error(
        key.origin,
        `${subject} is given ${option} twice: ${known[option]} and ${key[option]}.`,
      );
    }
    table.foreignKeys[position] = { ...key, ...compact(known) };
  }
}

type Join = Pick<OpenForeignKey, 'columns' | 'references' | 'referencedColumns'>;

function joins(left: Join, right: Join): boolean {
  const pairs = (key: Join): string[] => key.columns.map((name, i) => `${name}\0${key.referencedColumns[i]}`).sort();
  return sameName(left.references, right.references) && same(pairs(left), pairs(right));
}

function asLink(
  { foreignKey, referenceColumn, ...rest }: OneToManyDraft,
  table: OpenTable,
  other: OpenTable,
): LinkDraft {
  const own = table.columnName(foreignKey);
  const referenced = referenceColumn === undefined ? undefined : [referenceColumn];
  const refersToKey = referenced
    ? other.isPrimaryKey(referenced.map((each) => other.columnName(each) ?? ''))
    : !other.columnName(foreignKey);
  const link = { ...rest, kind: 'link', many: true } as const;
  return own !== undefined && !table.isPrimaryKey([own]) && refersToKey
    ? { ...link, holder: 'here', here: [own], there: referenced }
    : { ...link, holder: 'there', here: referenced, there: [foreignKey] };
}

/** The end that is more of a key is the one referred to. On a tie, the end that declares the relation holds it. */
function holderOf(here: End, there: End): 'here' | 'there' {
  const rank = ({ table, columns }: End): number => {
    const fillsItself = table.columns.some(
      ({ draft, column }) => columns.includes(column.name) && (draft.generated ?? column.generation),
    );
    return table.isPrimaryKey(columns) ? (fillsItself ? 3 : 2) : Number(table.isUnique(columns));
  };
  return rank(here) > rank(there) ? 'there' : 'here';
}

function pairsOf(here: End, there: End): [string, string][] {
  const propertyOf = ({ table }: End, name = ''): string => table.column(name)?.property ?? name;
  return here.columns.map((name, i) => [propertyOf(here, name), propertyOf(there, there.columns[i])]);
}
