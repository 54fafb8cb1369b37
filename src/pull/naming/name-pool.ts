/** Hands out names, none of them twice. */
export class NamePool {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  reserve(name: string): void {
    this.taken.add(name);
  }

  /** The first candidate that is free, or else the last one with a number. Empty ones are passed over. */
  claim(...candidates: string[]): string {
    let name = candidates.find((each) => each !== '' && !this.taken.has(each));
    for (let n = 2; name === undefined || this.taken.has(name); n++) name = `${candidates.findLast(Boolean)}${n}`;
    this.taken.add(name);
    return name;
  }
}
