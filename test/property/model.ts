// A schema as the random tests see it. Everything has a `uid` that outlasts renames, so the tests know what became of
// it, and which rows to expect, without asking the planner.

export interface Model {
  nextUid: number;
  tables: Table[];
  enums: Enum[];
  domains: Domain[];
  views: View[];
  /** Many-to-many, between two tables. */
  links: { uid: number; ends: [number, number] }[];
}

export interface Table {
  uid: number;
  name: string;
  schema?: string;
  comment?: string;
  collation?: string;
  /** The first numbers the rows from 1, and is what foreign keys refer to. */
  columns: Column[];
  /** The first column is unique where it is not the whole key. */
  key: 'first' | 'none' | { with: number };
  numbering?: 'identity' | 'serial';
  rowSecurity?: true;
  /** Decorators. */
  access?: string[];
  /** Ranges of the first column, in order. One more partition takes the rest. */
  partitions?: { uid: number; name: string; limit: number }[];
  indexes: { uid: number; columns: number[]; named: boolean; unique: boolean; form?: IndexForm }[];
  /** Each spoils its column on an update, so that one which a migration sets off shows in the rows. */
  triggers: { uid: number; column: number; by: number }[];
}

export type IndexForm = 'descending' | 'partial' | 'expression';

export interface Column {
  uid: number;
  name: string;
  /** What its cells hold, which decides the types that it can take. */
  content: keyof typeof TYPES;
  type: string;
  enum?: number;
  /** While the column's type is this domain's base type, it has the domain. */
  domain?: number;
  required?: boolean;
  hasDefault?: boolean;
  unique?: boolean;
  checked?: boolean;
  collated?: boolean;
  comment?: string;
  references?: { table: number; onDelete?: string; deferred?: boolean };
  /** Only after a change: `--using` gives it what another column held, or its own cell, plus the row's number. */
  using?: { from: number; form: 'plain' | 'qualified' | 'subquery' };
  computed?: { from: number; factor: number; stored: boolean };
}

export interface Enum {
  uid: number;
  /** Without one, each column has a type of its own. */
  name?: string;
  labels: { uid: number; name: string }[];
}

export interface Domain {
  uid: number;
  name: string;
  type: string;
  /** The limit of each check, by its name. Every cell is within any. */
  checks: Record<string, number>;
  comment?: string;
}

export interface View {
  uid: number;
  name: string;
  /** A table, or an earlier view. */
  from: number;
  access?: string[];
  /** Absent for `*`. */
  columns?: number[];
}

export const INTEGERS = ['SMALLINT', 'INTEGER', 'BIGINT'];
export const NUMBERS = [...INTEGERS, 'NUMERIC(10, 2)', 'NUMERIC(14, 4)', 'DOUBLE PRECISION'];
export const TEXTS = ['VARCHAR(20)', 'VARCHAR(120)', 'TEXT'];

export const TYPES = {
  number: [...NUMBERS, ...TEXTS],
  label: ['ENUM', ...TEXTS],
  day: ['DATE', 'TIMESTAMP'],
  flag: ['BOOLEAN'],
  json: ['JSON'],
};

export const EMPTY: Model = { nextUid: 1, tables: [], enums: [], domains: [], views: [], links: [] };

export function byUid<Item extends { uid: number }>(items: Item[], uid?: number): Item | undefined {
  return items.find((item) => item.uid === uid);
}

/** A foreign key's column has the type of what it refers to. */
export function typeOf(column: Column, model: Model): string {
  return column.references ? byUid(model.tables, column.references.table).columns[0].type : column.type;
}

export function domainOf(column: Column, model: Model): Domain | undefined {
  const domain = byUid(model.domains, column.domain);
  return domain?.type === typeOf(column, model) ? domain : undefined;
}

export function isRequired(column: Column, table: Table): boolean {
  return Boolean(column.required) || column === table.columns[0] || column.uid === table.key['with'];
}

/** Takes out whatever refers to something that is gone. */
export function prune(model: Model): void {
  model.links = model.links.filter(({ ends }) => ends.every((end) => byUid(model.tables, end)));
  for (const table of model.tables) {
    const has = (uid) => byUid(table.columns, uid) !== undefined;
    table.columns = table.columns.filter(({ computed }) => !computed || has(computed.from));
    table.indexes = table.indexes.filter(({ columns }) => columns.every(has));
    table.triggers = table.triggers.filter(({ column }) => has(column));
    if (typeof table.key === 'object' && !has(table.key.with)) table.key = 'first';
    for (const column of table.columns) {
      if (column.references && !byUid(model.tables, column.references.table)) delete column.references;
    }
  }
  const kept = [];
  for (const view of model.views) {
    const table = byUid(model.tables, view.from);
    if (table ? (view.columns ?? []).every((uid) => byUid(table.columns, uid)) : byUid(kept, view.from))
      kept.push(view);
  }
  model.views = kept;
}
