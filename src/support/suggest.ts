import { distance } from 'fastest-levenshtein';

/** ` Did you mean "users"?` for a near match among the known names, to end a message with; otherwise nothing. */
export function didYouMean(given: string, known: Iterable<string>): string {
  let nearest: string | undefined;
  let limit = Math.max(2, Math.floor(given.length / 3));
  for (const name of known) {
    const edits = distance(given.toLowerCase(), name.toLowerCase());
    if (edits <= limit && edits < given.length) [nearest, limit] = [name, edits - 1];
  }
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}
