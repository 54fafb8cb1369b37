import type { Capabilities } from '../ingot/capabilities';
import type { Column } from '../ingot/column';
import type { Lifter } from '../ingot/lift';
import type { Inspector } from './shared/catalog/inspector';
import type { Driver } from './shared/connection/driver';
import type { Ddl } from './shared/ddl/renderer';
import type { OpenRuntime } from './shared/running/runtime';
import type { Scripts } from './shared/running/scripts';
import type { Conventions } from './shared/schema/conventions';
import type { TypeSystem } from './shared/schema/type-system';
import type { ValueRange } from './shared/schema/value-range';

/** All that orm-cli knows of one engine. Code outside `dialects/` asks it, or a capability, and never for its name. */
export interface Dialect {
  /** As the config gives it. */
  readonly name: string;
  /** Dialects of one family read each other's patches. */
  readonly family: string;
  /** What its URLs may start with. */
  readonly schemes: readonly string[];
  readonly sampleUrl: string;
  readonly capabilities: Capabilities;
  readonly types: TypeSystem;
  readonly conventions: Conventions;

  quoteName(name: string): string;
  quoteText(text: string): string;
  /** A moment as a literal, in UTC. */
  quoteDate(date: Date): string;
  /** An enum's values must be on the column's type, as in an entity's model. */
  valueRangeOf(column: Column): ValueRange;

  // Each of these loads a part, so that a command pays only for those that it uses.
  ddl(): Promise<Ddl>;
  driver(): Promise<Driver>;
  runtime(): Promise<OpenRuntime>;
  inspector(): Promise<Inspector>;
  scripts(): Promise<Scripts>;
  lifters(): Promise<readonly Lifter[]>;
}
