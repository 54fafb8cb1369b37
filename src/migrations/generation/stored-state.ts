import type { Config } from '../../config/config';
import { same } from '../../ingot/equality';
import { ignoreMatcher } from '../../ingot/ignore';
import type { Ingot } from '../../ingot/ingot';
import type { KnownDifferences } from '../../ingot/known-difference';
import { clashOf, headsOf, strangersOf } from '../../ingot/patch/conflicts';
import { Fold } from '../../ingot/patch/fold';
import { knownAfter } from '../../ingot/patch/known';
import { validateIngot, type Violation } from '../../ingot/validate';
import { groupBy } from '../../support/collections';
import { PatchError, type PatchProblem } from '../../support/errors';
import { readPatchFiles, type StoredPatch } from './patch-files';
import { clashProblem, misfitProblem, violationProblem } from './patch-problems';

/** The schema that the migrations on disk claim to build. */
export interface StoredState {
  readonly ingot: Ingot;
  /** As the patches have them. Their lines may have been deleted since. */
  readonly known: KnownDifferences;
  /** Oldest first. */
  readonly patches: readonly StoredPatch[];
  /** The ids that a new patch names as its parents. */
  readonly heads: readonly string[];
}

/** Two patches that are unaware of each other. */
type Branching = readonly [earlier: StoredPatch, later: StoredPatch];

type Settings = Pick<Config, 'migrations' | 'dialect' | 'ignore' | 'schema'>;

/** Throws a `PatchError` unless the patches are whole, and fit together in any order that a database may meet them. */
export function readStoredState(config: Settings, patches = readWholePatches(config)): StoredState {
  return { ingot: checkedFold(patches, config).ingot(), known: knownAfter(patches), patches, heads: headsOf(patches) };
}

/** Throws a `PatchError` if one is damaged, missing or orphaned. They may still conflict. */
export function readWholePatches(config: Settings): readonly StoredPatch[] {
  const { patches, problems } = readPatchFiles(config);
  assertNone(problems);
  return patches;
}

/** Half a pair does not stop a deploy here: running needs no patch, and the history has more to say of a missing migration. */
export function assertNoConflicts(config: Settings): void {
  const { patches, problems } = readPatchFiles(config);
  assertNone(problems.filter(({ code }) => code !== 'patch-orphaned' && code !== 'patch-missing'));
  try {
    checkedFold(patches, config);
  } catch (error) {
    // A gap in the patches explains why the later ones do not fit.
    assertNone(problems.filter(({ code }) => code === 'patch-missing'));
    throw error;
  }
}

/** The state of a database that has had only these migrations. */
export function foldOnly({ patches }: StoredState, ids: ReadonlySet<string>): Ingot {
  return foldOf(patches.filter(({ id }) => ids.has(id)));
}

export function foldOf(patches: readonly StoredPatch[]): Ingot {
  const fold = new Fold();
  for (const { patch } of patches) fold.apply(patch);
  return fold.ingot();
}

function checkedFold(patches: readonly StoredPatch[], config: Settings): Fold {
  const branchings = [...strangersOf(patches)].flatMap(([later, strangers]) =>
    strangers.map((earlier): Branching => [earlier, later]),
  );
  const clashes = branchings.flatMap(([earlier, later]) => {
    const clash = clashOf(earlier, later);
    return clash ? [clashProblem(earlier, later, clash)] : [];
  });
  // The first clash over an object explains the later ones.
  assertNone([...groupBy(clashes, ({ object }) => object).values()].flatMap((all) => all.slice(0, 1)));

  const fold = new Fold();
  for (const stored of patches) {
    const misfit = fold.misfit(stored.patch);
    if (misfit !== undefined) assertNone([misfitProblem(stored, misfit)]);
    fold.apply(stored.patch);
  }
  // Each patch was valid where it was generated, so only a merge can be invalid.
  if (branchings.length > 0) assertNone(violationsOfMerges(patches, fold.ingot(), branchings, config));
  return fold;
}

function violationsOfMerges(
  patches: readonly StoredPatch[],
  merged: Ingot,
  branchings: readonly Branching[],
  config: Settings,
): PatchProblem[] {
  const validate = (ingot: Ingot): Violation[] =>
    validateIngot(ingot, config.dialect.capabilities, ignoreMatcher(config));
  return validate(merged).flatMap((violation) => {
    const isAuthor = ({ patch }: StoredPatch): boolean => violation.key in patch.changes;
    const suspects = branchings.filter((both) => both.some(isAuthor));
    const endsWithout = (some: readonly Branching[]): boolean => {
      const others = new Set(some.flat().filter((each) => !isAuthor(each)));
      return !validate(foldOf(patches.filter((each) => !others.has(each)))).some((each) => same(each, violation));
    };
    // What is invalid without the other branches too, say since `ignore` has changed, is no fault of the merge.
    if (suspects.length === 0 || !endsWithout(suspects)) return [];
    const culprits = suspects.findLast((both) => endsWithout([both])) ?? suspects[0];
    return culprits ? [violationProblem(...culprits, violation)] : [];
  });
}

export function assertNone(problems: readonly PatchProblem[]): void {
  if (problems.length > 0)
    throw new PatchError(problems, { hint: [...new Set(problems.map(({ hint }) => hint))].join('\n') });
}
