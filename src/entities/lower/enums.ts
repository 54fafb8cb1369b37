import type { Column } from '../../ingot/column';
import { same } from '../../ingot/equality';
import type { EnumType, QualifiedName } from '../../ingot/ingot';
import { displayName, nameKey, nameOf } from '../../ingot/names';
import type { ColumnDraft, Drafted, SchemaDraft, TableDraft } from '../draft';
import type { Context } from './context';

/** The enums that have a name, from `defineEnum` or from the columns that share one. */
export class NamedEnums {
  private readonly byName = new Map<string, Drafted<EnumType>>();

  constructor(
    draft: Required<SchemaDraft>,
    private readonly context: Context,
  ) {
    for (const each of draft.enums) this.add(each);
    for (const { origin, enumName, type } of draft.tables.flatMap((table) => table.columns)) {
      if (enumName && type?.values) this.add({ ...enumName, values: type.values, origin });
    }
  }

  get all(): Drafted<EnumType>[] {
    return this.context.capabilities.namedEnums ? [...this.byName.values()] : [];
  }

  /** Gives the values to each column that only names its enum, by `enumName` or as its type. */
  complete(table: TableDraft): TableDraft {
    if (this.byName.size === 0) return table;
    const columns = table.columns.map((column): ColumnDraft => {
      const { type } = column;
      if (!type || type.values || type.verbatim) return column;
      const byType = !column.enumName && !this.context.types.names.includes(type.name.toLowerCase());
      const named = column.enumName ? this.find(column.enumName) : byType && this.find({ name: type.name });
      if (!named) return column;
      return {
        ...column,
        enumName: nameOf(named),
        type: { ...type, name: byType ? 'enum' : type.name, values: named.values },
      };
    });
    return { ...table, columns };
  }

  /** Moves a column's values to an enum of their own, where the dialect wants that. */
  hoist(column: Column, { origin, enumName }: ColumnDraft, derive: () => QualifiedName): Column {
    if (column.type.name !== 'enum' || !this.context.capabilities.namedEnums) return column;
    const { values, ...type } = column.type;
    const name = enumName ? this.context.qualify(enumName) : derive();
    if (values) this.add({ ...name, values, origin });
    else this.context.report.error(origin, `enum column "${column.name}" needs its values.`);
    return values ? { ...column, type: { ...type, enum: name } } : column;
  }

  private find(name: QualifiedName): EnumType | undefined {
    return this.byName.get(nameKey(this.context.qualify(name)));
  }

  private add({ values, origin, ...given }: Drafted<EnumType>): void {
    const known = this.find(given);
    const name = this.context.qualify(given);
    if (!known) this.byName.set(nameKey(name), { ...name, values, origin });
    else if (!same(known.values, values) && this.context.capabilities.namedEnums) {
      const lists = `(${known.values.join(', ')}) and (${values.join(', ')})`;
      this.context.report.error(origin, `enum "${displayName(name)}" is given two lists of values: ${lists}.`);
    }
  }
}
