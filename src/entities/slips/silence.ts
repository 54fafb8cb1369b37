/** In a comment, it silences the warnings about a declaration. */
export const SILENCER = 'orm-cli-ignore';

const SILENCING = new RegExp(String.raw`(?://|/\*|^\s*\*)[\s*]*${SILENCER}\b`, 'm');
const COMMENT_LINE = /^\s*(?:\/\/|\/?\*)/;

/** Whether such a comment is on the lines of this stretch of the source, or among the comments directly above. */
export function isSilenced(source: string, { start, end }: { readonly start: number; readonly end: number }): boolean {
  if (!source.includes(SILENCER)) return false;
  const above = source.slice(0, start).split('\n');
  const first = above.slice(0, -1).findLastIndex((line) => !COMMENT_LINE.test(line)) + 1;
  const [restOfLine] = source.slice(end).split('\n', 1);
  return SILENCING.test(above.slice(first).join('\n') + source.slice(start, end) + restOfLine);
}
