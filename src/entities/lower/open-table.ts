import type { Column } from '../../ingot/column';
import type { QualifiedName } from '../../ingot/ingot';
import { displayName } from '../../ingot/names';
import type { ForeignKey } from '../../ingot/table';
import { didYouMean } from '../../support/suggest';
import type { Drafted, Origin, TableDraft, UniqueDraft } from '../draft';
import type { RelationModel } from '../model';
import { typeColumn, type TypedColumn } from './columns';
import type { Context } from './context';

export type OpenForeignKey = Drafted<Omit<ForeignKey, 'name'>> & { readonly name?: string };

/** A table whose columns and primary key are known, and to which relations may still add constraints. */
export class OpenTable {
  readonly name: QualifiedName;
  readonly label: string;
  readonly columns: readonly TypedColumn[];
  readonly primaryKey: readonly string[];
  readonly uniques: UniqueDraft[];
  readonly foreignKeys: OpenForeignKey[] = [];
  readonly relations: RelationModel[] = [];

  constructor(
    readonly draft: TableDraft,
    private readonly context: Context,
  ) {
    this.name = context.qualify(draft);
    this.label = displayName(this.name);
    const marked = draft.columns.filter((column) => column.primary).map((column) => column.name);
    const listed = draft.primaryKey?.columns;
    this.primaryKey = listed ? (this.columnNames(listed, draft.origin, 'primaryKeys') ?? marked) : marked;
    const left = marked.find((name) => !this.primaryKey.includes(name));
    if (left)
      context.report.error(draft.origin, `${this.label}.${left} is a key column, but primaryKeys leaves it out.`);
    this.columns = draft.columns.map((each) =>
      typeColumn(each, this.label, this.primaryKey.includes(each.name), context),
    );
    this.uniques = (draft.uniques ?? []).flatMap((unique) => {
      const columns = this.columnNames(unique.columns, unique.origin, 'a unique constraint');
      return columns ? [{ ...unique, columns }] : [];
    });
  }

  /** The name of the column that has this name, or else this property. */
  columnName(reference: string): string | undefined {
    const { columns } = this.draft;
    return (columns.find(({ name }) => name === reference) ?? columns.find(({ property }) => property === reference))
      ?.name;
  }

  /** The names of all these columns, or nothing once it has reported those that `user` gets wrong. */
  columnNames(references: readonly string[], origin: Origin, user: string): string[] | undefined {
    const names = references.flatMap((reference) => {
      const name = this.columnName(reference);
      if (name !== undefined) return [name];
      const suggestion = didYouMean(
        reference,
        this.draft.columns.map((column) => column.name),
      );
      this.context.report.error(
        origin,
        `${user} names column "${reference}", which table "${this.label}" does not have.${suggestion}`,
      );
      return [];
    });
    return names.length === references.length ? names : undefined;
  }

  column(name: string): Column | undefined {
    return this.columns.find(({ column }) => column.name === name)?.column;
  }

  isPrimaryKey(columns: readonly string[]): boolean {
    return isSameSet(this.primaryKey, columns);
  }

  isUnique(columns: readonly string[]): boolean {
    const indexes = (this.draft.indexes ?? []).filter((index) => index.unique && index.where === undefined);
    const indexed = indexes.map(({ parts }) => parts.map((part) => this.columnName(part.column ?? '') ?? ''));
    return [this.primaryKey, ...this.uniques.map((unique) => unique.columns), ...indexed].some((key) =>
      isSameSet(key, columns),
    );
  }
}

function isSameSet(left: readonly string[], right: readonly string[]): boolean {
  return left.length === right.length && left.every((name) => right.includes(name));
}
