import { distance } from 'fastest-levenshtein';
import { groupBy, keyBy } from '../../support/collections';
import { UsageError } from '../../support/errors';
import { didYouMean } from '../../support/suggest';
import type { MissingQuestion } from '../questioner';
import type { Interview } from './interview';
import type { Pair } from './pairs';

/** How to recognise one kind of thing: tables, one table's columns, or one enum's values. */
export interface Recognition<Item> {
  readonly subject: MissingQuestion['subject'];
  /** What precedes a name in a flag, dot included. A shared enum has one for each of its columns. */
  readonly prefixes: readonly string[];
  name(item: Item): string;
  /** The old names that a new item's `renamedFrom` may mean. */
  formerNames?(item: Item): readonly string[];
  /** Equal for an old and a new item that are the same thing under another name. */
  identities?: readonly ((
    item: Item,
    side: 'old' | 'new',
    partnerOf: (old: Item) => Item | undefined,
  ) => string | undefined)[];
  /** From 0 to 1, apart from the names. It orders candidates and decides nothing. */
  likeness?(old: Item, candidate: Item): number;
  /** It follows other items, so it is asked about only after them. */
  isDerived?(item: Item): boolean;
  /** The entities never had it, so its absence from them is no question. */
  isUndeclared?(old: Item): boolean;
  /** How the version that is being amended paired the same old items. */
  readonly earlier?: readonly Pair<Item>[];
}

/** Pairs by `--rename`, then `renamedFrom`, then an earlier rename, then name, then identity. What is left over is a question. */
export async function findPartners<Item>(
  olds: readonly Item[],
  news: readonly Item[],
  recognition: Recognition<Item>,
  interview: Interview,
): Promise<Pair<Item>[]> {
  const matching = new Matching(olds, news, recognition, interview);
  matching.byAnswer();
  matching.byHint();
  matching.byEarlierRename();
  matching.byName();
  matching.dropAnswered();
  matching.byIdentity();
  await matching.ask((item) => !recognition.isDerived?.(item));
  matching.byIdentity();
  await matching.ask(() => true);
  matching.record();
  return matching.pairs();
}

class Matching<Item> {
  readonly #olds: Map<string, Item>;
  readonly #news: Map<string, Item>;
  readonly #predecessors = new Map<Item, Item>();
  readonly #successors = new Map<Item, Item>();
  /** What each old item became in the earlier version: nothing, if it was dropped. */
  readonly #earlier = new Map<Item, Item | undefined>();
  readonly #earlierNames = new Set<string>();

  constructor(
    private readonly allOlds: readonly Item[],
    private readonly allNews: readonly Item[],
    private readonly recognition: Recognition<Item>,
    private readonly interview: Interview,
  ) {
    this.#olds = keyBy(allOlds, recognition.name);
    this.#news = keyBy(allNews, recognition.name);
    for (const { from, to } of recognition.earlier ?? []) {
      if (from !== undefined) this.#earlier.set(from, to);
      if (to !== undefined) this.#earlierNames.add(recognition.name(to));
    }
  }

  byAnswer(): void {
    for (const old of this.#olds.values()) {
      const answers = this.#pathsOf(old).map((path) => this.interview.answers.take('rename', path));
      const target = answers.find((answer) => answer !== undefined);
      if (target !== undefined) this.#rename(old, target);
    }
  }

  // A hint counts only while its new name is free among the old ones, so it is harmless once it has been used.
  // Using one may free the name that another needs.
  byHint(): void {
    const { formerNames } = this.recognition;
    for (let progress = formerNames !== undefined; progress;) {
      progress = false;
      for (const [name, item] of this.#news) {
        const old = this.#olds.has(name)
          ? undefined
          : formerNames?.(item)
              .map(
                (former) =>
                  this.#olds.get(former) ?? [...this.#olds.values()].find((each) => this.#interimName(each) === former),
              )
              .find(Boolean);
        if (old === undefined) continue;
        this.#pair(old, item);
        progress = true;
      }
    }
  }

  // An old name that has come back since, or that is now said to be dropped, means that the rename was taken back.
  byEarlierRename(): void {
    for (const [name, old] of this.#olds) {
      const earlier = this.#earlier.get(old);
      const item = earlier === undefined ? undefined : this.#news.get(this.recognition.name(earlier));
      if (item === undefined || this.recognition.name(item) === name) continue;
      if (this.#news.has(name) && !this.#earlierNames.has(name)) continue;
      if (!this.#isDropped(old)) this.#pair(old, item);
    }
  }

  byName(): void {
    for (const [name, old] of this.#olds) {
      const item = this.#news.get(name);
      if (item !== undefined) this.#pair(old, item);
    }
  }

  dropAnswered(): void {
    for (const [name, old] of this.#olds) if (this.#isDropped(old)) this.#olds.delete(name);
  }

  byIdentity(): void {
    const partnerOf = (old: Item): Item | undefined => this.#successors.get(old);
    for (const identity of this.recognition.identities ?? []) {
      const ofNew = (item: Item | undefined): string | undefined => item && identity(item, 'new', partnerOf);
      this.#byKey((old) => identity(old, 'old', partnerOf), ofNew);
      if (this.#earlier.size > 0) this.#byKey((old) => ofNew(this.#earlier.get(old)), ofNew);
    }
  }

  async ask(isDue: (item: Item) => boolean): Promise<void> {
    if (this.interview.answers.allowDrops) return;
    const { subject, prefixes } = this.recognition;
    for (const [name, old] of this.#olds) {
      if (!isDue(old) || this.#wasDropped(old) || this.recognition.isUndeclared?.(old)) continue;
      const path = `${prefixes[0] ?? ''}${name}`;
      const answer = await this.interview.missing({
        kind: 'missing',
        subject,
        path,
        candidates: this.#candidatesFor(old),
      });
      if (answer.kind === 'renamed') this.#rename(old, answer.to);
      else this.#olds.delete(name);
    }
  }

  record(): void {
    const {
      name,
      prefixes: [prefix = ''],
    } = this.recognition;
    for (const old of this.allOlds) {
      const item = this.#successors.get(old);
      if (item === undefined) this.interview.record('drop', prefix + name(old));
      else if (name(item) !== name(old)) this.interview.record('rename', prefix + name(old), name(item));
    }
  }

  pairs(): Pair<Item>[] {
    const gone = this.allOlds.filter((old) => !this.#successors.has(old));
    return [...this.allNews.map((to) => ({ from: this.#predecessors.get(to), to })), ...gone.map((from) => ({ from }))];
  }

  #byKey(ofOld: (old: Item) => string | undefined, ofNew: (item: Item) => string | undefined): void {
    const candidates = groupBy(this.#news.values(), ofNew);
    for (const [shared, [old, rival]] of groupBy(this.#olds.values(), ofOld)) {
      const [item, other] = candidates.get(shared) ?? [];
      if (shared === undefined || !old || !item || rival || other) continue;
      // The two were told apart before.
      if (!(this.#wasDropped(old) && this.#earlierNames.has(this.recognition.name(item)))) this.#pair(old, item);
    }
  }

  /** The name that only the earlier version gave it. Whoever has applied that version knows it by this one. */
  #interimName(old: Item): string | undefined {
    const earlier = this.#earlier.get(old);
    const name = earlier === undefined ? undefined : this.recognition.name(earlier);
    const isTaken =
      name === undefined ||
      name === this.recognition.name(old) ||
      this.allOlds.some((each) => this.recognition.name(each) === name);
    return isTaken ? undefined : name;
  }

  #pathsOf(old: Item): string[] {
    const names = [this.recognition.name(old), this.#interimName(old) ?? []].flat();
    return this.recognition.prefixes.flatMap((prefix) => names.map((name) => prefix + name));
  }

  #isDropped(old: Item): boolean {
    return this.#pathsOf(old).filter((path) => this.interview.answers.drops(path)).length > 0;
  }

  #wasDropped(old: Item): boolean {
    return this.#earlier.has(old) && this.#earlier.get(old) === undefined;
  }

  #candidatesFor(old: Item): string[] {
    const oldName = this.recognition.name(old);
    const scored = [...this.#news].map(([name, item]) => {
      const spelling = 1 - distance(oldName, name) / Math.max(oldName.length, name.length);
      return { name, score: spelling + (this.recognition.likeness?.(old, item) ?? 0) };
    });
    return scored.sort((left, right) => right.score - left.score).map(({ name }) => name);
  }

  #rename(old: Item, target: string): void {
    const { subject, name, prefixes } = this.recognition;
    const prefix = prefixes.find((each) => target.startsWith(each)) ?? '';
    const item = this.#news.get(target) ?? this.#news.get(target.slice(prefix.length));
    if (item !== undefined) return this.#pair(old, item);
    const why = this.allNews.some((each) => name(each) === target)
      ? 'another rename already takes that name.'
      : `the entities have no such ${subject}.${didYouMean(target, this.#news.keys())}`;
    throw new UsageError(`${prefixes[0] ?? ''}${name(old)} cannot be renamed to "${target}": ${why}`, {
      hint: 'Correct the --rename flag.',
    });
  }

  #pair(old: Item, item: Item): void {
    this.#predecessors.set(item, old);
    this.#successors.set(old, item);
    this.#olds.delete(this.recognition.name(old));
    this.#news.delete(this.recognition.name(item));
  }
}
