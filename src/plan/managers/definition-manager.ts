import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { kindOf } from '../../ingot/kinds';
import { keyOf } from '../../ingot/object-keys';
import { looseObjectsOf, type LooseObject } from '../../ingot/objects';
import { UsageError } from '../../support/errors';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import { pairByKey, type Pair } from '../pairing/pairs';

export type Defined = Exclude<LooseObject, { readonly kind: 'enum' | 'domain' | 'composite' | 'grant' }>;

/** What stands outside tables and goes by its name: all of it but the types, whose values are in rows. */
export class DefinitionManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const pairs = pairByKey(definedIn(comparison.before.ingot), definedIn(comparison.after.ingot), identityOf);
    return pairs.flatMap((pair) => changesOf(pair, comparison));
  }
}

function definedIn(ingot: Ingot): Defined[] {
  return looseObjectsOf(ingot).filter(
    (object) =>
      object.kind !== 'enum' && object.kind !== 'domain' && object.kind !== 'composite' && object.kind !== 'grant',
  );
}

// A database holds an extension once, in whichever schema.
function identityOf(object: Defined): string {
  return object.kind === 'extension' ? object.definition.name : keyOf(object);
}

function changesOf({ from, to }: Pair<Defined>, comparison: Comparison): Change[] {
  if (!from) return to ? [{ kind: 'create', object: to }] : [];
  // Nothing records which types and functions an extension supplies, so it stays to the end.
  const lingers = (): boolean =>
    from.kind === 'extension' || (from.kind !== 'view' && comparison.lingering.has(keyOf(from)));
  if (!to) return [{ kind: 'drop', object: from, late: lingers() }];

  const unchanged = same(from.definition, to.definition);
  if (!comparison.broken.has(keyOf(from))) {
    if (unchanged) return [];
    if (kindOf(from).replaces?.(from.definition, to.definition, comparison.rules.capabilities))
      return [{ kind: 'replace', from, object: to }];
  }
  if (from.kind === 'sql' && lingers()) {
    throw new UsageError(
      `the SQL object ${from.definition.name} would have to be dropped and made again, but columns use it.`,
      {
        hint: 'Define the new version under another name and move the columns to it. Or alter it in a hand-written migration, and record that with `migration:create --state-only`.',
      },
    );
  }
  return [
    { kind: 'drop', object: from, restored: unchanged },
    { kind: 'create', object: to, restored: unchanged },
  ];
}
