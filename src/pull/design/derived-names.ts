import type { Capabilities } from '../../ingot/capabilities';
import type { Ingot, QualifiedName } from '../../ingot/ingot';
import { same } from '../../ingot/equality';
import { backingKeys } from '../../ingot/keys';
import { deriveName } from '../../ingot/names';
import { objectsOf } from '../../ingot/objects';
import type { Index, Table } from '../../ingot/table';

/** Tells which names of a schema the entities would get without giving them. */
export class DerivedNames {
  private readonly uses = new Map<string, number>();

  constructor(
    ingot: Ingot,
    private readonly capabilities: Capabilities,
  ) {
    const implied = new Set<object>(ingot.tables.flatMap((table) => this.impliedIndexes(table)));
    for (const object of objectsOf(ingot)) {
      const { schema } = ('table' in object ? object.table : object.definition) as QualifiedName;
      const { kind, definition } = object;
      if (kind !== 'column' && !implied.has(definition)) this.count(schema, definition.name);
      if (kind === 'column' && definition.generation && 'sequence' in definition.generation) {
        this.count(schema, definition.generation.sequence.name);
      }
    }
  }

  /** The name, or nothing where it is the derived one. One that is used twice in its schema would get a number. */
  given(name: string, table: QualifiedName, ...parts: string[]): string | undefined {
    const isDerived = name === deriveName([table.name, ...parts], this.capabilities.maxNameLength);
    return isDerived && (this.uses.get(keyOf(table.schema, name)) ?? 1) === 1 ? undefined : name;
  }

  /** The indexes that the table's foreign keys bring along. */
  impliedIndexes(table: Table): Index[] {
    if (!this.capabilities.foreignKeysNeedIndex) return [];
    return table.foreignKeys.flatMap(({ name, columns }) => {
      const index = table.indexes.find((each) => same(each, { name, parts: columns.map((column) => ({ column })) }));
      const hasRival = table.foreignKeys.some((other) => other.name !== name && same(other.columns, columns));
      return index && !hasRival && backingKeys(table, columns, this.capabilities).length === 1 ? [index] : [];
    });
  }

  private count(schema: string | undefined, name: string): void {
    this.uses.set(keyOf(schema, name), (this.uses.get(keyOf(schema, name)) ?? 0) + 1);
  }
}

function keyOf(schema: string | undefined, name: string): string {
  return `${schema ?? ''}\0${name.toLowerCase()}`;
}
