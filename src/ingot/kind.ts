import type { Capabilities } from './capabilities';
import type { Dependency } from './dependencies/dependency';
import type { Lookup } from './dependencies/lookup';
import type { Ingot } from './ingot';
import type { ObjectKind } from './objects';
import type { Table } from './table';

/** What holds for every object of one kind, on any engine. */
export interface Kind<Definition> {
  /** What messages call it. */
  readonly label: string;
  /** Lower ranks are built first, where no dependency says otherwise. Tearing down goes the other way. */
  readonly rank: number;
  /** The fields that a stored definition has besides its name. */
  readonly required: readonly (keyof Definition & string)[];
  /** Whether dropping it, and making it again, would lose something. */
  holdsData(definition: Definition, capabilities: Capabilities): boolean;
  /** Whether an application's SQL may name it, and so fail once it is gone. */
  isCalled(definition: Definition): boolean;
  /** The user's SQL in it that may name columns. */
  sqlIn(definition: Definition): readonly (string | undefined)[];
}

/** Names in one namespace differ within a schema. Several kinds share the first two; a kind may also have its own. */
export type Namespace = 'relation' | 'type' | ObjectKind;

export interface TopLevelKind<Definition> extends Kind<Definition> {
  readonly collection: keyof Ingot;
  /** Empty for what belongs to the whole database, and not to a schema. */
  readonly namespaces: readonly Namespace[];
  /** What tells two of one name apart. */
  overload?(definition: Definition, capabilities: Capabilities): string;
  /** Whether one becomes the other by a `replace`. Otherwise it is dropped and made again, unless it has a manager of its own. */
  replaces?(from: Definition, to: Definition, capabilities: Capabilities): boolean;
  dependencies(definition: Definition, lookup: Lookup): Dependency[];
}

export interface TableMemberKind<Definition> extends Kind<Definition> {
  readonly collection: keyof Table;
  /** Where its name must be unique. */
  namespaces(capabilities: Capabilities): { readonly inTable?: string; readonly inSchema?: Namespace };
  /** Besides that on its table. */
  dependencies(definition: Definition, table: Table, lookup: Lookup): Dependency[];
}
