import type { Config } from '../config/config';
import type { KnownDifferences } from '../ingot/known-difference';
import { labelOf, readReview, reviewFileOf } from '../migrations/generation/known/review-file';
import type { StoredState } from '../migrations/generation/stored-state';
import type { Finding } from './finding';

/**
 * Counts the known differences that remain, and finds the lines of their file that stand for none. While a change is
 * not `isMigrated`, it may be a rename, which ends nothing.
 */
export function knownFindings(
  remaining: KnownDifferences,
  { patches, known }: StoredState,
  config: Config,
  isMigrated: boolean,
): Finding[] {
  if (remaining.size === 0) return [];
  const [code, file, lines] = ['known-differences', reviewFileOf(config), readReview(config)] as const;
  const count = remaining.size === 1 ? '1 known difference remains' : `${remaining.size} known differences remain`;
  const message = `${count} between the entities and the database.`;
  if (!lines) {
    const hint = 'The file that lists them is missing, so they all stand. Restore it from version control.';
    return [{ code, severity: 'warning', message, hint, location: { file } }];
  }
  const recorded = new Set(patches.flatMap(({ patch }) => Object.keys(patch.known ?? {})).map(labelOf));
  const open = new Set([...(isMigrated ? remaining : known).keys()].map(labelOf));
  const ended = [...lines].filter(([label]) => recorded.has(label) && !open.has(label)).map(([, line]) => line);
  const hint = ended.length > 0 ? `These lines have ended, and can be deleted: ${ended.join(', ')}.` : undefined;
  const strays = [...lines].filter(([label]) => !recorded.has(label));
  return [
    { code, severity: 'notice', message, hint, location: { file } },
    ...strays.map(([label, line]): Finding => ({
      code,
      severity: 'warning',
      message: `"${label}" is no known difference, so its line has no effect.`,
      hint: 'Only `db:baseline --as-is` records one. Restore the line as it was, or delete it.',
      location: { file, line },
    })),
  ];
}
