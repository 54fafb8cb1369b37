import type { Disturbance } from '../dependencies/dependency';
import type { KnownDifference } from '../known-difference';
import type { ObjectKey } from '../object-keys';
import type { SchemaObject } from '../objects';

/** What one migration does to the ingot. It is the content of an `.ingot.json` file. */
export interface Patch {
  readonly formatVersion: 1 | 2;
  readonly dialect: string;
  /** The latest migrations that it was generated on. It knows of those, and of all that they knew. */
  readonly parents: readonly string[];
  /** Objects that must be there under these names, each with what else another branch must not do to it. */
  readonly reliesOn: Readonly<Record<ObjectKey, readonly Disturbance[]>>;
  /** What it does to objects that another branch may rely on. */
  readonly disturbs: Readonly<Record<ObjectKey, readonly Disturbance[]>>;
  readonly changes: Readonly<Record<ObjectKey, PatchEntry>>;
  /** The known differences that it records or carries through a rename, and as `null` those that it ends. */
  readonly known?: Readonly<Record<string, KnownDifference | null>>;
  /** Absent where no steps were generated, and in the patches of the first release. */
  readonly generated?: Generated;
  /** The explanations of the hazards of `up`, by the start of their step's own checksum. */
  readonly hazards?: Readonly<Record<string, readonly Readonly<{ kind: string; message: string; safer?: string }>[]>>;
}

/** How the migration came out of the generator. An edit by hand never changes this. */
export interface Generated {
  /** As the history stores it. */
  readonly checksum: string;
  /** Also covers `down`, and the options of the steps. */
  readonly fingerprint: string;
  readonly online?: true;
  /** Everything that was decided, as the flags that would decide it again. */
  readonly answers?: Readonly<Partial<Record<'rename' | 'drop' | 'using' | 'backfill', readonly string[]>>>;
}

/** A schema comes and goes with its objects, so it is none itself. But a patch can rely on one, or drop it. */
export const SCHEMA_KEY_PREFIX = 'schema:';

export interface PatchEntry {
  /** The hash of the definition that it replaces. Absent for a new object. */
  readonly before?: string;
  /** Absent for an object that is gone. */
  readonly after?: SchemaObject;
}

export interface NamedPatch {
  readonly id: string;
  readonly patch: Patch;
}
