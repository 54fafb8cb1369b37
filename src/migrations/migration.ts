import type { BriefHazard, Hazard } from '../plan/hazard';

/** The default export of a migration file. `up` and `down` only list steps; they run nothing. */
export interface Migration {
  /** `false` opts out of the transaction. The steps are then journaled one by one. */
  readonly transaction?: boolean;
  /** It was generated together with an `.ingot.json` file, and it is an error if that is missing. */
  readonly hasPatch?: boolean;
  up(m: MigrationBuilder): void;
  down(m: MigrationBuilder): void;
}

export interface MigrationBuilder {
  /** One statement. */
  sql(sql: string, options?: StepOptions): void;
  /** Fails with the message if the query returns a row. */
  guard(sql: string, message: string, options?: Pick<StepOptions, 'settings'>): void;
  /** On PostgreSQL, where steps commit one by one: the `sql` and `guard` steps that it lists commit together. */
  together(list: () => void): void;
  /** Moves data with code. Its queries commit together with the record that it ran. */
  run(label: string, step: (db: MigrationDatabase) => Promise<void>): void;
  /** `db:baseline` writes it: makes these objects, or else all that the first patch has, as they are in that patch. */
  align(objects?: readonly string[]): void;
}

export interface StepOptions {
  /** Such as `['blocks', 'data-loss: Deletes the drafts.']`. `migrate down` asks before a step that loses data. */
  readonly hazards?: readonly (BriefHazard | Hazard)[];
  /** A reviewer's reason for accepting the hazards, which `check --fail-on` then passes. */
  readonly accepted?: string;
  /** Settings of the session that hold for this step alone, such as `{ TimeZone: 'UTC' }`. */
  readonly settings?: Readonly<Record<string, string | number>>;
  /** On a statement that drops an object: keeps what hangs on it, such as its owner and its grants, under this label. */
  readonly saves?: string;
  /** On a statement that creates an object: gives it what was saved under this label. */
  readonly restores?: string;
  /** On a statement that restates a column or a routine: keeps what it does not mention. */
  readonly preserves?: true;
  /** On an `UPDATE`: it sets off no trigger of its table. */
  readonly triggers?: false;
}

export interface MigrationDatabase {
  /** Returns the rows. Placeholders are the engine's own: `$1` or `?`. */
  query<Row = Record<string, unknown>>(sql: string, params?: readonly unknown[]): Promise<Row[]>;
}
