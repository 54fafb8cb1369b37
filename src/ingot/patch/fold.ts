import { assemble } from '../assemble';
import { hashOf } from '../equality';
import type { Ingot } from '../ingot';
import type { ObjectKey } from '../object-keys';
import type { SchemaObject } from '../objects';
import { SCHEMA_KEY_PREFIX, type Patch } from './patch';

/** The state that patches add up to, one after another. */
export class Fold {
  readonly #objects = new Map<ObjectKey, SchemaObject>();

  /** The first object that is not as the patch left it to be, if there is one. */
  misfit({ reliesOn, changes }: Patch): ObjectKey | undefined {
    for (const key in changes) {
      const current = this.#objects.get(key);
      if (changes[key]?.before !== (current && hashOf(current.definition))) return key;
    }
    return Object.keys(reliesOn).find((key) => !this.#objects.has(key) && !key.startsWith(SCHEMA_KEY_PREFIX));
  }

  apply({ changes }: Patch): void {
    for (const key in changes) {
      const after = changes[key]?.after;
      if (after) this.#objects.set(key, after);
      else this.#objects.delete(key);
    }
  }

  ingot(): Ingot {
    return assemble(this.#objects.values());
  }
}
