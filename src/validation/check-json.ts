class Unstorable extends Error {}

/** The value is the document itself, not its text. */
export function checkJson(value: unknown, maxDepth: number, allowsNul: boolean): string | undefined {
  const depths = new Map<unknown, number>();

  function inspect(this: unknown, key: string, member: unknown): unknown {
    for (const text of typeof member === 'string' ? [key, member] : [key]) {
      if (/\p{Cs}/u.test(text)) throw new Unstorable('must not contain half of a surrogate pair');
      if (!allowsNul && text.includes('\0')) throw new Unstorable('must not contain the character U+0000');
    }
    if (typeof member === 'object' && member !== null) {
      const depth = (depths.get(this) ?? 0) + 1;
      if (depth > maxDepth) throw new Unstorable(`must have at most ${maxDepth} levels of nesting`);
      depths.set(member, depth);
    }
    return member;
  }

  try {
    return JSON.stringify(value, inspect) === undefined ? 'must be valid JSON' : undefined;
  } catch (error) {
    return error instanceof Unstorable ? error.message : 'must be valid JSON';
  }
}
