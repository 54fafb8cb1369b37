import { keyBy } from '../../support/collections';
import type { Capabilities } from '../capabilities';
import type { Ingot, QualifiedName } from '../ingot';
import { nameKey } from '../names';
import { keyOf, objectsOf, type ObjectKey, type SchemaObject } from '../objects';
import type { Table } from '../table';
import type { Dependency } from './dependency';
import { memberDependencies } from './of-members';
import { topLevelDependencies } from './of-top-level';
import { NameIndex } from './mentions';
import type { Scope } from './scope';

/** What depends on what in one ingot. Nothing is worked out before it is asked for. */
export class DependencyGraph implements Scope {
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
    const all = 'table' in object ? memberDependencies(object, this) : topLevelDependencies(object, this);
    const key = keyOf(object);
    return all.filter(({ on }) => on !== key);
  }
}
