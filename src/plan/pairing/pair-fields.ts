import { same } from '../../ingot/equality';
import type { Ingot } from '../../ingot/ingot';
import { displayName, nameKey, sameName } from '../../ingot/names';
import type { Composite, Field } from '../../ingot/user-types';
import { keyBy } from '../../support/collections';
import type { EarlierVersion } from './earlier-pairs';
import { findPartners } from './find-partners';
import type { Interview } from './interview';
import type { Pair } from './pairs';

/** For each composite type that is on both sides, by its `nameKey`. */
export type FieldPairs = ReadonlyMap<string, readonly Pair<Field>[]>;

export async function pairFields(
  before: Ingot,
  after: Ingot,
  interview: Interview,
  earlier: EarlierVersion | undefined,
): Promise<FieldPairs> {
  const staying = keyBy(after.composites, nameKey);
  const pairs = new Map<string, Pair<Field>[]>();
  for (const from of before.composites) {
    const to = staying.get(nameKey(from));
    if (!to) continue;
    const recognition = {
      subject: 'field',
      prefixes: [`${displayName(from)}.`],
      name: ({ name }: Field) => name,
      likeness: (old: Field, candidate: Field) => Number(same(old.type, candidate.type)),
      earlier: earlier && pairsIn(earlier, from),
    } as const;
    pairs.set(nameKey(from), await findPartners(from.fields, to.fields, recognition, interview));
  }
  return pairs;
}

export function reverseFields(fields: FieldPairs): FieldPairs {
  return new Map([...fields].map(([key, pairs]) => [key, pairs.map(({ from, to }) => ({ from: to, to: from }))]));
}

function pairsIn({ after, answers }: EarlierVersion, old: Composite): Pair<Field>[] {
  const fields = after.composites.find((each) => sameName(each, old))?.fields ?? [];
  return old.fields.flatMap((from): Pair<Field>[] => {
    const path = `${displayName(old)}.${from.name}`;
    if (answers.drop?.includes(path)) return [{ from }];
    const to =
      fields.find(({ name }) => answers.rename?.includes(`${path}=${name}`)) ??
      fields.find(({ name }) => name === from.name);
    return to ? [{ from, to }] : [];
  });
}
