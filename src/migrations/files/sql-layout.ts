import type { Capabilities } from '../../ingot/capabilities';

type Quoting = Capabilities['quoting'];

// Quoted text, or a run of white space and comments. Stored checksums rest on these, so they do not share the
// tokenizer's patterns, which are free to improve.
const PIECES: Readonly<Record<Quoting, RegExp>> = {
  standard:
    /("[^"]*"|\b[eE]'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'|'[^']*'|(\$(?:[^\s\d$'"][^\s$'"]*)?\$)[^]*?\2)|(?:\s|--.*|\/\*[^]*?\*\/)+/g,
  // MySQL executes a comment that starts with `/*!`.
  mysql:
    /(`[^`]*`|'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*")|(?:\s|--(?=\s|$).*|#.*|\/\*(?!M?!)[^]*?\*\/)+/g,
};

/** The statement with one space for each run of white space and comments outside quotes. */
export function withoutLayout(sql: string, quoting: Quoting): string {
  return sql.replace(PIECES[quoting], (_, quoted?: string) => quoted ?? ' ').trim();
}

/** Whether, on any engine, a line break is a part of a string or a name, and not of the layout. */
export function breaksInsideQuotes(sql: string): boolean {
  // Without these, nothing hides a quote, so it is enough that each closes on its line.
  if (!/[\\$#]|--|\/\*/.test(sql) && !/["'`]/.test(sql.replace(/"[^"\n]*"|'[^'\n]*'|`[^`'"\n]*`/g, ''))) return false;
  return Object.values(PIECES).some((pieces) => [...sql.matchAll(pieces)].some(([, quoted]) => quoted?.includes('\n')));
}
