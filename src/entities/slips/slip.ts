import type { ObjectKey } from '../../ingot/object-keys';

/** Something that is valid, and likely not what its author meant. */
export interface Slip {
  /** The object whose declaration is at fault. */
  readonly key: ObjectKey;
  /** Other objects that a change to may have caused it. */
  readonly causes?: readonly ObjectKey[];
  readonly message: string;
}
