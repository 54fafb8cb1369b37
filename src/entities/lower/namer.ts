import { deriveName } from '../../ingot/names';
import { collectionsIn } from '../../ingot/objects';
import type { SchemaDraft } from '../draft';
import type { Context } from './context';
import type { OpenTable } from './open-table';

/** Derives the names that were not given. None equals a given name or another derived one, in any letter case. */
export class Namer {
  private readonly taken = new Set<string>();

  constructor(
    draft: Required<SchemaDraft>,
    tables: readonly OpenTable[],
    private readonly context: Context,
  ) {
    for (const collection of collectionsIn().filter((each) => each !== 'tables' && each !== 'grants')) {
      for (const each of draft[collection]) this.reserve(context.qualify(each).schema, each.name);
    }
    for (const table of tables) {
      const { primaryKey, checks = [], indexes = [], triggers = [], columns } = table.draft;
      const members = [
        table.name,
        primaryKey,
        ...table.uniques,
        ...table.foreignKeys,
        ...checks,
        ...indexes,
        ...triggers,
      ];
      for (const member of members) this.reserve(table.name.schema, member?.name);
      for (const { generated, enumName } of columns) {
        this.reserve(table.name.schema, generated?.name);
        if (enumName) this.reserve(context.qualify(enumName).schema, enumName.name);
      }
    }
  }

  /** `people_name_key`, then `people_name_key1`, as PostgreSQL would have it. */
  derive(table: OpenTable, parts: readonly string[], suffix: string): string {
    for (let n = 0; ; n++) {
      const name = deriveName(
        [table.name.name, ...parts, `${suffix}${n || ''}`],
        this.context.capabilities.maxNameLength,
      );
      if (this.reserve(table.name.schema, name)) return name;
    }
  }

  private reserve(schema: string | undefined, name: string | undefined): boolean {
    if (name === undefined) return false;
    const { size } = this.taken;
    return this.taken.add(`${schema ?? ''}\0${name.toLowerCase()}`).size > size;
  }
}
