import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * For a path that is not there, one that is and differs only in letter case or in how its accents are encoded.
 * macOS and Windows take the two for one, so the slip first shows on a Linux server.
 */
export function otherSpellingOf(path: string): string | undefined {
  if (existsSync(path) || path === dirname(path)) return undefined;
  const parent = otherSpellingOf(dirname(path)) ?? dirname(path);
  const name = namesIn(parent).find((each) => folded(each) === folded(basename(path)));
  return name && join(parent, name);
}

function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
