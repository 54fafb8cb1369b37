import type { DependencyGraph } from '../ingot/dependencies/graph';
import { ofTyped } from '../ingot/dependencies/of-user-types';
import { indexNamesOf } from '../ingot/keys';
import { tableKey, type ObjectKey } from '../ingot/object-keys';
import { membersOfKind } from '../ingot/objects';
import type { Table } from '../ingot/table';
import { namesIn } from '../sql/names';
import type { TablePair } from './pairing/pairs';

/**
 * What cannot be dropped at the start of a migration: a table that a backfill or a conversion reads, and the types and
 * sequences that columns use until they are converted or dropped.
 */
export class Lingering {
  #read?: ReadonlySet<ObjectKey>;
  #used?: ReadonlySet<ObjectKey>;

  constructor(
    private readonly before: DependencyGraph,
    private readonly after: DependencyGraph,
    private readonly tables: readonly TablePair[],
  ) {}

  hasTable(table: Table): boolean {
    this.#read ??= new Set(
      this.#expressions().flatMap((sql) => this.before.names.mentionedIn(sql).map(({ key }) => key)),
    );
    return this.#read.has(tableKey(table)) && !this.after.table(table);
  }

  /** A lingering table keeps its keys, for the expression's sake, unless their names are wanted elsewhere. */
  hasKeysOf(table: Table): boolean {
    if (!this.hasTable(table)) return false;
    if (!this.after.capabilities.schemaWideIndexNames) return true;
    const wanted = new Set(this.after.ingot.tables.flatMap(indexNamesOf));
    return !indexNamesOf(table).some((name) => wanted.has(name));
  }

  /** Whether a backfill or a conversion may read a column of this name. */
  isRead(column: string): boolean {
    return this.#expressions().some((sql) => namesIn(sql, this.before.capabilities.quoting).has(column.toLowerCase()));
  }

  has(key: ObjectKey): boolean {
    return (this.#used ??= this.#usedByColumns()).has(key);
  }

  #expressions(): string[] {
    const sources = this.tables.flatMap(({ columns }) => columns.flatMap(({ fill, conversion }) => [fill, conversion]));
    return sources.flatMap((source) => (source?.kind === 'expression' ? [source.sql] : []));
  }

  #usedByColumns(): Set<ObjectKey> {
    const staying = this.tables.flatMap(({ from, to }) => (from && (to || this.hasTable(from)) ? [from] : []));
    const held = staying
      .flatMap((table) => membersOfKind(table, 'column'))
      .flatMap((column) => this.before.dependenciesOf(column))
      .filter(({ brokenBy }) => brokenBy.length === 0);
    const used = new Set(held.map(({ on }) => on));
    for (const key of used) {
      const object = this.before.objects.get(key);
      if (object?.kind === 'sql') for (const { on } of this.before.dependenciesOf(object)) used.add(on);
      const parts =
        object?.kind === 'domain' ? [object.definition] : object?.kind === 'composite' && object.definition.fields;
      for (const { on } of (parts || []).flatMap((part) => ofTyped(part, this.before))) used.add(on);
    }
    return used;
  }
}
