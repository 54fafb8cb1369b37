import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { kindOf } from '../../ingot/kinds';
import { sameName } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import { looseObjectsOf, type LooseObject } from '../../ingot/objects';
import { namesIn } from '../../sql/names';
import { UsageError } from '../../support/errors';
import type { Change } from '../change';
import type { Comparison, Manager } from '../comparison';
import { pairByKey, type Pair } from '../pairing/pairs';
import { isBareSchema, schemasOf } from './table-manager';

export type Defined = Exclude<LooseObject, { readonly kind: 'enum' | 'domain' | 'composite' | 'grant' }>;

/** What stands outside tables and goes by its name: all of it but the types, whose values are in rows. */
export class DefinitionManager implements Manager {
  changes(comparison: Comparison): Change[] {
    const pairs = pairByKey(definedIn(comparison.before.ingot), definedIn(comparison.after.ingot), identityOf);
    return withFormerSignatures(
      pairs.flatMap((pair) => handoverOfSchema(pair, comparison) ?? changesOf(pair, comparison)),
    );
  }
}

/** A routine that comes while another of its name goes is that one, with other parameters. Of several, the most alike. */
function withFormerSignatures(changes: readonly Change[]): Change[] {
  const remade = new Set(changes.map((change) => (change.kind === 'create' ? change.former : undefined)));
  const gone = changes.flatMap((change) =>
    change.kind === 'drop' && change.object.kind === 'routine' && !remade.has(change.object) ? change.object : [],
  );
  return changes.map((change) => {
    if (change.kind !== 'create' || change.object.kind !== 'routine' || change.former) return change;
    const { definition } = change.object;
    const words = namesIn(definition.parameters, 'standard');
    const distance = (old: (typeof gone)[number]): number => {
      const others = namesIn(old.definition.parameters, 'standard');
      return 2 * new Set([...words, ...others]).size - words.size - others.size;
    };
    const namesakes = gone.filter((old) => !remade.has(old) && sameName(old.definition, definition));
    const [former] = namesakes.sort((left, right) => distance(left) - distance(right));
    remade.add(former);
    return { ...change, former };
  });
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

/** A schema that gets its first object, or loses its last, stays as it is. */
function handoverOfSchema({ from, to }: Pair<Defined>, { before, after }: Comparison): Change[] | undefined {
  const [object, own, other] = from ? [from, before, after] : [to, after, before];
  if ((from && to) || object?.kind !== 'sql') return undefined;
  const { name } = object.definition;
  if (!isBareSchema(name, own) || !schemasOf(other.ingot).has(name)) return undefined;
  const idle = { ...object, definition: { name, up: [], down: [] } };
  return from
    ? [{ kind: 'drop', object: idle, restored: true }]
    : [
        { kind: 'create', object: idle, restored: true },
        { kind: 'replace', from: idle, object },
      ];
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
    { kind: 'create', object: to, restored: unchanged, former: from },
  ];
}
