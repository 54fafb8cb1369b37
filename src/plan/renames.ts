import type { Column } from '../ingot/column';
import type { QualifiedName } from '../ingot/ingot';
import { nameKey, nameOf } from '../ingot/names';
import type { TableMember } from '../ingot/objects';
import { withRenamedKey } from '../ingot/partitions';
import type { TableHead } from '../ingot/table';
import type { Quoting } from '../sql/quoting';
import { renameInSql } from '../sql/rewrite';
import { entryOf } from '../support/collections';

type Move<Name> = readonly [from: Name, to: Name];

export interface Moves {
  readonly tables?: readonly Move<QualifiedName>[];
  readonly enums?: readonly Move<QualifiedName>[];
  /** By the table's old name. */
  readonly columns?: readonly (readonly [table: QualifiedName, ...Move<string>])[];
}

const NONE: ReadonlyMap<string, string> = new Map();

/** Restates old definitions in new names, as the server does when it carries out the renames. */
export class Renames {
  readonly #tables: ReadonlyMap<string, QualifiedName>;
  readonly #enums: ReadonlyMap<string, QualifiedName>;
  readonly #columns = new Map<string, Map<string, string>>();

  constructor(
    private readonly moves: Moves,
    private readonly quoting: Quoting,
  ) {
    const { tables = [], enums = [], columns = [] } = moves;
    this.#tables = new Map(tables.map(([from, to]) => [nameKey(from), nameOf(to)]));
    this.#enums = new Map(enums.map(([from, to]) => [nameKey(from), nameOf(to)]));
    for (const [table, from, to] of columns) entryOf(this.#columns, nameKey(table), () => new Map()).set(from, to);
  }

  get movesTablesOrColumns(): boolean {
    return this.#tables.size + this.#columns.size > 0;
  }

  inverse(): Renames {
    const { tables = [], enums = [], columns = [] } = this.moves;
    const moves: Moves = {
      tables: tables.map(([from, to]) => [to, from]),
      enums: enums.map(([from, to]) => [to, from]),
      columns: columns.map(([table, from, to]) => [this.table(table), to, from]),
    };
    return new Renames(moves, this.quoting);
  }

  table(name: QualifiedName): QualifiedName {
    return this.#tables.get(nameKey(name)) ?? nameOf(name);
  }

  enum(name: QualifiedName): QualifiedName {
    return this.#enums.get(nameKey(name)) ?? nameOf(name);
  }

  columnName(table: QualifiedName, name: string): string {
    return this.#columnsOf(table).get(name) ?? name;
  }

  column(table: QualifiedName, column: Column): Column {
    const { name, type, computed } = column;
    return {
      ...column,
      name: this.columnName(table, name),
      type: type.enum ? { ...type, enum: this.enum(type.enum) } : type,
      computed: computed && { ...computed, expression: this.#sql(table, computed.expression) },
    };
  }

  head(table: TableHead): TableHead {
    return withRenamedKey(table, this.#columnsOf(table), this.quoting);
  }

  /** The member keeps its own name, unless it is a column. */
  member<Member extends TableMember>(member: Member): Member {
    return { ...member, table: this.table(member.table), definition: this.#definition(member) };
  }

  #definition({ kind, table, definition }: TableMember): TableMember['definition'] {
    const names = (columns: readonly string[], owner = table): string[] =>
      columns.map((name) => this.columnName(owner, name));
    const sql = (text: string | undefined): string | undefined => text && this.#sql(table, text);
    switch (kind) {
      case 'column':
        return this.column(table, definition);
      case 'primaryKey':
      case 'unique':
        return { ...definition, columns: names(definition.columns) };
      case 'check':
        return { ...definition, expression: this.#sql(table, definition.expression) };
      case 'foreignKey': {
        const { columns, references, referencedColumns } = definition;
        const target = { references: this.table(references), referencedColumns: names(referencedColumns, references) };
        return { ...definition, columns: names(columns), ...target };
      }
      case 'index': {
        const parts = definition.parts.map((part) => ({
          ...part,
          column: part.column && this.columnName(table, part.column),
          expression: sql(part.expression),
        }));
        return {
          ...definition,
          parts,
          where: sql(definition.where),
          include: definition.include && names(definition.include),
        };
      }
      case 'partition':
        return withRenamedKey(definition, this.#columnsOf(table), this.quoting);
      case 'policy':
        return { ...definition, using: sql(definition.using), withCheck: sql(definition.withCheck) };
      case 'rowSecurity':
        return definition;
      case 'trigger':
        return { ...definition, when: sql(definition.when), columns: definition.columns && names(definition.columns) };
    }
  }

  #sql(table: QualifiedName, sql: string): string {
    return renameInSql(sql, this.#columnsOf(table), this.quoting);
  }

  #columnsOf(table: QualifiedName): ReadonlyMap<string, string> {
    return (this.#columns.size > 0 && this.#columns.get(nameKey(table))) || NONE;
  }
}
