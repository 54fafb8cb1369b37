import type { Config } from '../../config/config';
import { ignoreMatcher } from '../../config/ignore';
import { capabilitiesOf } from '../../dialects/dialect';
import type { Ingot } from '../../ingot/ingot';
import { clashOf, headsOf, strangersOf } from '../../ingot/patch/conflicts';
import { Fold } from '../../ingot/patch/fold';
import { validateIngot } from '../../ingot/validate';
import { PatchError, type PatchProblem } from '../../support/errors';
import { readPatchFiles, type StoredPatch } from './patch-files';
import { clashProblem, misfitProblem, violationProblem } from './patch-problems';

/** The schema that the migrations on disk claim to build. */
export interface StoredState {
  readonly ingot: Ingot;
  /** Oldest first. */
  readonly patches: readonly StoredPatch[];
  /** The ids that a new patch names as its parents. */
  readonly heads: readonly string[];
}

type Settings = Pick<Config, 'migrations' | 'dialect' | 'ignore' | 'schema'>;

/** Throws a `PatchError` unless the patches are whole, and fit together in any order that a database may meet them. */
export function readStoredState(config: Settings): StoredState {
  const { patches, problems } = readPatchFiles(config);
  assertNone(problems);
  return { ingot: checkedFold(patches, config).ingot(), patches, heads: headsOf(patches) };
}

/** A patch whose migration file is missing does not stop a deploy here: the history has more to say about that. */
export function assertNoConflicts(config: Settings): void {
  const { patches, problems } = readPatchFiles(config);
  assertNone(problems.filter(({ code }) => code !== 'patch-orphaned'));
  checkedFold(patches, config);
}

export function* statesAfter({ patches }: StoredState): Iterable<{ readonly id: string; readonly ingot: Ingot }> {
  const fold = new Fold();
  for (const { id, patch } of patches) {
    fold.apply(patch);
    yield { id, ingot: fold.ingot() };
  }
}

/** The state of a database that has had only these migrations. */
export function foldOnly({ patches }: StoredState, ids: ReadonlySet<string>): Ingot {
  const fold = new Fold();
  for (const { id, patch } of patches) if (ids.has(id)) fold.apply(patch);
  return fold.ingot();
}

function checkedFold(patches: readonly StoredPatch[], config: Settings): Fold {
  const branchings = [...strangersOf(patches)].flatMap(([later, strangers]) =>
    strangers.map((earlier) => [earlier, later] as const),
  );
  assertNone(
    branchings.flatMap(([earlier, later]) => {
      const clash = clashOf(earlier, later);
      return clash ? [clashProblem(earlier, later, clash)] : [];
    }),
  );

  const fold = new Fold();
  for (const stored of patches) {
    const misfit = fold.misfit(stored.patch);
    if (misfit !== undefined) assertNone([misfitProblem(stored, misfit)]);
    fold.apply(stored.patch);
  }
  // Each patch was valid where it was generated, so only a merge can be invalid.
  if (branchings.length > 0) assertNone(violationsOf(fold.ingot(), branchings, config));
  return fold;
}

function violationsOf(
  ingot: Ingot,
  branchings: readonly (readonly [StoredPatch, StoredPatch])[],
  config: Settings,
): PatchProblem[] {
  return validateIngot(ingot, capabilitiesOf(config.dialect), ignoreMatcher(config)).flatMap((violation) => {
    const pair = branchings.findLast((both) => both.some(({ patch }) => violation.key in patch.changes));
    return pair ? [violationProblem(pair, pair[1], violation)] : [];
  });
}

function assertNone(problems: readonly PatchProblem[]): void {
  if (problems.length > 0)
    throw new PatchError(problems, { hint: [...new Set(problems.map(({ hint }) => hint))].join('\n') });
}
