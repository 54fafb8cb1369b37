import type { Ingot } from '../../../ingot/ingot';
import type { KnownDifferences } from '../../../ingot/known-difference';
import { validateIngot } from '../../../ingot/validate';
import { pairNames, pairSchemas, type PairingOptions } from '../../../plan/pairing/pair-schemas';
import { UsageError } from '../../../support/errors';
import { overlay, type Overlaid } from './overlay';
import { renamesOf } from './restate';

/** `overlay` for a new migration: it settles the renames first, and refuses a schema that could not be built. */
export async function carryKnown(
  entities: Ingot,
  stored: Ingot,
  known: KnownDifferences,
  options: PairingOptions & { readonly stateOnly?: boolean },
): Promise<Overlaid> {
  const { capabilities } = options.rules;
  const undeclared = new Set([...known.values()].filter(({ entities }) => entities.length === 0).map(({ key }) => key));
  const unrenamed = overlay(entities, stored, known, capabilities);
  const pairs = await pairNames(stored, unrenamed.ingot, { ...options, undeclared });
  const renames = renamesOf(pairs, entities, known, capabilities.quoting);
  const result = renames.movesTablesOrColumns ? overlay(entities, stored, known, capabilities, renames) : unrenamed;

  // A database may hold what entities could not declare, so only a fault that it lacks counts.
  const faultsOf = (ingot: Ingot): string[] =>
    validateIngot(ingot, capabilities, () => true).map(({ message }) => message);
  const faults = faultsOf(result.ingot);
  const old = faults.length > 0 ? faultsOf(stored) : [];
  const [fault] = [
    ...result.unmet,
    ...(faults.length > old.length ? faults.filter((each) => !old.includes(each)) : []),
  ];
  if (fault === undefined) return result;
  // What seems to be going may be a rename that is not answered yet.
  if (!options.stateOnly) await pairSchemas(stored, result.ingot, options);
  throw new UsageError(`a known difference is in the way: ${fault}`, {
    hint: 'Declare that object in the entities, end it by deleting its line in known-differences.txt, or take this change back.',
  });
}
