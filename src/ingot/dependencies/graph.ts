import { keyBy } from '../../support/collections';
import type { Capabilities } from '../capabilities';
import type { Ingot, QualifiedName } from '../ingot';
import { kindOf } from '../kinds';
import { nameKey } from '../names';
import { keyOf, type ObjectKey } from '../object-keys';
import { membersOf, objectsOf, type SchemaObject, type TableMember } from '../objects';
import type { Table } from '../table';
import type { Dependency } from './dependency';
import type { Lookup } from './lookup';
import { NameIndex } from './name-index';
import { onOwner } from './of-members';

/** What depends on what in one ingot. Nothing is worked out before it is asked for. */
export class DependencyGraph implements Lookup {
  readonly membersOf = membersOf;
  readonly #tables: ReadonlyMap<string, Table>;
  #names?: NameIndex;
  #objects?: ReadonlyMap<ObjectKey, SchemaObject>;

  constructor(
    readonly ingot: Ingot,
    readonly capabilities: Capabilities,
  ) {
    this.#tables = keyBy(ingot.tables, nameKey);
  }

  get names(): NameIndex {
    return (this.#names ??= new NameIndex(this.ingot, this.capabilities.quoting));
  }

  get objects(): ReadonlyMap<ObjectKey, SchemaObject> {
    return (this.#objects ??= keyBy(objectsOf(this.ingot), keyOf));
  }

  table(name: QualifiedName): Table | undefined {
    return this.#tables.get(nameKey(name));
  }

  dependenciesOf(object: SchemaObject): Dependency[] {
    const all = 'table' in object ? this.#ofMember(object) : kindOf(object).dependencies(object.definition, this);
    const key = keyOf(object);
    return all.filter(({ on }) => on !== key);
  }

  #ofMember(member: TableMember): Dependency[] {
    const table = this.table(member.table);
    return table ? [onOwner(member, this), ...kindOf(member).dependencies(member.definition, table, this)] : [];
  }
}
