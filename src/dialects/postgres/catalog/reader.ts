import type { DefinitionOf, ModelledKind } from '../../../ingot/objects';
import type { SequenceRow } from '../objects/sequences';
import type { Relation } from './relations';
import type { Draft, NamedRow, Source } from './source';

/** What is read first, since several kinds draw on it. */
export interface Survey {
  readonly source: Source;
  readonly relations: readonly Relation[];
  /** Those that are no part of a column. */
  readonly sequences: readonly SequenceRow[];
}

export interface Found<Definition> {
  readonly definitions: readonly Definition[];
  /** Their catalog entries, by which comments and SQL objects refer to them. */
  readonly entries?: readonly NamedRow[];
  /** The definitions hold the comments on the objects themselves. */
  readonly hasComments?: true;
  /** Those that the model cannot hold. */
  readonly drafts?: readonly Draft[];
}

/** Reads all the objects of one kind. */
export interface Reader<Kind extends ModelledKind> {
  read(survey: Survey): Promise<Found<DefinitionOf<Kind>>>;
}
