/** Answers given in advance, written as on the command line. */
export interface Answers {
  /** `people=persons`, `people.name=full_name` or `people.state.new=fresh`. */
  readonly rename?: readonly string[];
  /** `people`, `people.legacy` or `people.state.odd`: that one is really gone. */
  readonly drop?: readonly string[];
  /** Whatever is still without a partner is really gone. */
  readonly allowDrops?: boolean;
  /** `people.age=EXPR`: converts the column's values. */
  readonly using?: readonly string[];
  /** `people.email=EXPR`: fills a new or newly required column. */
  readonly backfill?: readonly string[];
  /** `people.joined=SQL`: the default of a column whose entity says only that it has one. */
  readonly default?: readonly string[];
}

/** Something that holds data is no longer in the entities. */
export interface MissingQuestion {
  readonly kind: 'missing';
  readonly subject: 'table' | 'column' | 'partition' | 'enum value' | 'field' | 'SQL object';
  /** As `--drop` and `--rename` take it. */
  readonly path: string;
  /** The new names that it may have been given, likeliest first. */
  readonly candidates: readonly string[];
  /** The column is still there, but as a computed one, so only its values go. */
  readonly computed?: true;
}

/** The engine has no cast between a column's old and new type. */
export interface ConversionQuestion {
  readonly kind: 'conversion';
  readonly path: string;
  readonly from: string;
  readonly to: string;
}

/** A new column is required and has no default, so the rows that exist have no value for it. */
export interface BackfillQuestion {
  readonly kind: 'backfill';
  readonly path: string;
  readonly type: string;
}

/** An entity says that a column has a default, but not which. */
export interface DefaultQuestion {
  readonly kind: 'default';
  readonly path: string;
  readonly type: string;
}

export type Question = MissingQuestion | ConversionQuestion | DefaultQuestion;

export type MissingAnswer = { readonly kind: 'renamed'; readonly to: string } | { readonly kind: 'dropped' };

/** Asks what the answers leave open. Without one, open questions throw a `QuestionError`. */
export interface Questioner {
  missing(question: MissingQuestion): Promise<MissingAnswer>;
  /** Resolves to the SQL expression that gives the new value. */
  conversion(question: ConversionQuestion): Promise<string>;
  /** Resolves to the SQL expression that fills the rows, or to nothing if the table is empty, as is otherwise assumed. */
  backfill?(question: BackfillQuestion): Promise<string | undefined>;
  /** Resolves to the default, as SQL. Without this method, the question stays open. */
  default?(question: DefaultQuestion): Promise<string>;
}

/** A `renamedFrom` of the entities. Hints are no part of an ingot, since they say nothing about the schema. */
export interface RenameHint {
  /** The table, by its new name. */
  readonly table: { readonly schema?: string; readonly name: string };
  /** The column, by its new name. Absent where the hint is about the table. */
  readonly column?: string;
  readonly from: string;
}
