import type { Quoting } from './quoting';
import { bare, tokenize, type SqlToken } from './tokens';

/** Reads tokens from left to right. A phrase is keywords in lower case, and signs, with a space between each two. */
export class Cursor {
  constructor(
    private readonly tokens: readonly SqlToken[],
    private position = 0,
  ) {}

  static over(sql: string, quoting: Quoting): Cursor {
    return new Cursor(tokenize(sql, quoting));
  }

  get isDone(): boolean {
    return this.position >= this.tokens.length;
  }

  get rest(): SqlToken[] {
    return this.tokens.slice(this.position);
  }

  peek(ahead = 0): SqlToken | undefined {
    return this.tokens[this.position + ahead];
  }

  next(): SqlToken | undefined {
    return this.tokens[this.position++];
  }

  /** The first of the phrases that comes next. */
  sees(...phrases: readonly string[]): string | undefined {
    return phrases.find((phrase) => phrase.split(' ').every((word, ahead) => bare(this.peek(ahead)) === word));
  }

  /** Moves past the first of the phrases that comes next. */
  take(...phrases: readonly string[]): string | undefined {
    const phrase = this.sees(...phrases);
    if (phrase !== undefined) this.position += phrase.split(' ').length;
    return phrase;
  }

  /** Moves past as many of the phrases as come next, in any order. */
  takeAll(...phrases: readonly string[]): string[] {
    const taken: string[] = [];
    for (let phrase; (phrase = this.take(...phrases));) taken.push(phrase);
    return taken;
  }

  /** Moves past the next of the phrases that is outside brackets, or else to the end. */
  seek(...phrases: readonly string[]): string | undefined {
    this.until(...phrases);
    return this.take(...phrases);
  }

  /** Moves up to the next of the phrases that is outside brackets, or else to the end, and gives what it passed. */
  until(...phrases: readonly string[]): SqlToken[] {
    const start = this.position;
    while (!this.isDone && !this.sees(...phrases)) this.skip();
    return this.tokens.slice(start, this.position);
  }

  /** Moves past one token, or past a bracket with all that it holds, and gives what it passed. */
  skip(): SqlToken[] {
    const start = this.position;
    let depth = 0;
    do depth += depthChange(this.next());
    while (depth > 0 && !this.isDone);
    return this.tokens.slice(start, this.position);
  }

  /** Moves past a dotted name, and gives its parts. */
  name(): SqlToken[] {
    const parts: SqlToken[] = [];
    do {
      const part = this.namePart();
      if (part) parts.push(part);
    } while (this.take('.'));
    return parts;
  }

  /** The rest, cut at each separator that is outside brackets. An empty piece is left out. */
  split(separator: string): SqlToken[][] {
    const pieces: SqlToken[][] = [];
    while (!this.isDone) {
      const piece = this.until(separator);
      if (piece.length > 0) pieces.push(piece);
      this.take(separator);
    }
    return pieces;
  }

  // MySQL lets a name without quotes start with a digit or `$`, and such a name is several tokens that touch.
  private namePart(): SqlToken | undefined {
    if (this.peek()?.kind === 'quotedName') return this.next();
    let part: SqlToken | undefined;
    for (let token; (token = this.peek()) && fitsName(token) && (!part || part.end === token.start); this.next())
      part = part ? { ...part, kind: 'word', value: part.value + token.value, end: token.end } : token;
    return part;
  }
}

function fitsName(token: SqlToken): boolean {
  return token.kind === 'symbol' ? /^[\d$\P{ASCII}]/u.test(token.value) : token.kind === 'word';
}

function depthChange(token: SqlToken | undefined): number {
  const sign = bare(token);
  return Number(sign === '(' || sign === '[') - Number(sign === ')' || sign === ']');
}
