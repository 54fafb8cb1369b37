import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../../config/config';
import type { KnownDifferences } from '../../../ingot/known-difference';
import { readTextFile } from '../../../support/text-file';

const HEADING = `# Where the database and the entities differ. The database's side stands while the entities' side is unchanged.
# To end a difference, edit that entity or delete its line here. Then run \`orm-cli migration:create\`.`;

export function reviewFileOf({ migrations }: Pick<Config, 'migrations'>): string {
  return join(migrations, 'known-differences.txt');
}

/** An empty line parts the entries, since git cannot merge two branches that delete neighbouring lines. */
export function formatReview(entries: readonly (readonly [id: string, description: string])[]): string {
  const lines = entries.map(([id, description]) => `${labelOf(id)}  # ${description.replace(/\s+/g, ' ')}`);
  return `${[HEADING, ...lines].join('\n\n')}\n`;
}

/** What each entry starts with, and its line. Nothing if there is no file. */
export function readReview(config: Pick<Config, 'migrations'>): Map<string, number> | undefined {
  const file = reviewFileOf(config);
  if (!existsSync(file)) return undefined;
  const labels = readTextFile(file)
    .split('\n')
    .map((line, i) => [line.replace(/#.*/s, '').trim(), i + 1] as const);
  return new Map(labels.filter(([label]) => label !== ''));
}

/** Those whose lines are still there. A lost file ends none: it would drop all that only the database has. */
export function stillListed(known: KnownDifferences, config: Pick<Config, 'migrations'>): KnownDifferences {
  const labels = known.size > 0 ? readReview(config) : undefined;
  return labels ? new Map([...known].filter(([id]) => labels.has(labelOf(id)))) : known;
}

/** For a difference that has come out of another, and shares its line. No name can hold the separator. */
export function idUnder(id: string, key: string): string {
  return `${id}\0${key}`;
}

export function labelOf(id: string): string {
  const [line = id] = id.split('\0');
  return line.replace(/[\p{Cc}#%]|\s$/gu, encodeURIComponent);
}
