import { quoteName } from '../quote';

/** A stored program keeps the `sql_mode` that it was written in. This gives the text that means the same in ours. */
export function inUsualMode(statement: string, mode: string): string {
  const [quotesNames, escapes] = [mode.includes('ANSI_QUOTES'), !mode.includes('NO_BACKSLASH_ESCAPES')];
  if (!quotesNames && escapes) return statement;
  const quoted = (mark: string, withEscapes: boolean): string =>
    withEscapes
      ? `${mark}(?:[^${mark}\\\\]|\\\\[^]|${mark}${mark})*${mark}`
      : `${mark}(?:[^${mark}]|${mark}${mark})*${mark}`;
  const comment = String.raw`--(?=\s).*|#.*|/\*[^]*?\*/`;
  const pieces = [comment, quoted('`', false), quoted("'", escapes), quoted('"', escapes && !quotesNames)];
  return statement.replace(new RegExp(pieces.join('|'), 'g'), (piece) => {
    if (quotesNames && piece.startsWith('"')) return quoteName(piece.slice(1, -1).replaceAll('""', '"'));
    return !escapes && /^['"]/.test(piece) ? piece.replaceAll('\\', '\\\\') : piece;
  });
}
