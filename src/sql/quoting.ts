/** Names a lexical flavour of SQL. Several engines may share one. */
export type Quoting = 'standard' | 'mysql';

interface Flavour {
  /** Patterns for comments and for all that is in quotes. The tokenizer knows their groups by name. */
  readonly enclosed: readonly string[];
  readonly commentsNest: boolean;
  readonly nameMark: string;
  /** The characters that are written twice in a string. */
  readonly doubledInString: RegExp;
  /** What holds the semicolons of a stored program outside quotes: `BEGIN ATOMIC`, or any compound statement. */
  readonly bodies: 'atomic' | 'compound';
}

export const FLAVOURS: Readonly<Record<Quoting, Flavour>> = {
  standard: {
    enclosed: [
      String.raw`(?<remark>--[^\n\r]*)|(?<opening>/\*)`,
      String.raw`[eE]'(?<escaped>(?:[^'\\]|\\[^]|'')*)'`,
      String.raw`'(?<string>(?:[^']|'')*)'`,
      String.raw`(?<tag>\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)(?<body>[^]*?)\k<tag>`,
      String.raw`"(?<name>(?:[^"]|"")*)"`,
    ],
    commentsNest: true,
    nameMark: '"',
    doubledInString: /'/g,
    bodies: 'atomic',
  },
  mysql: {
    enclosed: [
      String.raw`(?<remark>(?:--(?=\s)|#)[^\n]*)|(?<opening>/\*(?:(?<mark>M?!)(?<version>\d{5,6})?)?)`,
      String.raw`'(?<escaped>(?:[^'\\]|\\[^]|'')*)'`,
      String.raw`"(?<body>(?:[^"\\]|\\[^]|"")*)"`,
      '`(?<name>(?:[^`]|``)*)`',
    ],
    commentsNest: false,
    nameMark: '`',
    doubledInString: /['\\]/g,
    bodies: 'compound',
  },
};

export function quotedName(name: string, quoting: Quoting): string {
  const mark = FLAVOURS[quoting].nameMark;
  return mark + name.replaceAll(mark, mark + mark) + mark;
}

export function quotedString(text: string, quoting: Quoting): string {
  return `'${text.replace(FLAVOURS[quoting].doubledInString, '$&$&')}'`;
}
