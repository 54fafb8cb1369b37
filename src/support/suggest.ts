import { distance } from 'fastest-levenshtein';

/** The known name that a given one is most likely a slip for, if any is near. */
export function nearestName(given: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let limit = Math.max(2, Math.floor(given.length / 3));
  for (const name of known) {
    const edits = distance(given.toLowerCase(), name.toLowerCase());
    if (edits <= limit && edits < given.length) [nearest, limit] = [name, edits - 1];
  }
  return nearest;
}

/** ` Did you mean "users"?` for a near match among the known names, to end a message with; otherwise nothing. */
export function didYouMean(given: string, known: Iterable<string>): string {
  const nearest = nearestName(given, known);
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}
