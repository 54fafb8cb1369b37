import type { DefinitionOf, ModelledKind } from '../../../ingot/objects';
import type { TableRow } from './relations';
import type { Leftovers, Source } from './source';

/** What is read first, since several kinds draw on it. */
export interface Survey {
  readonly source: Source;
  readonly relations: readonly TableRow[];
  readonly leftovers: Leftovers;
}

export interface Found<Definition> {
  readonly definitions: readonly Definition[];
  /** False if the account may not read the definition of one. */
  readonly complete: boolean;
}

/** Reads all the objects of one kind. */
export interface Reader<Kind extends ModelledKind> {
  read(survey: Survey): Promise<Found<DefinitionOf<Kind>>>;
}
