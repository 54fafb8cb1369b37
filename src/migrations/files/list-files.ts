import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ConfigError, UsageError } from '../../support/errors';

export interface MigrationFile {
  readonly id: string;
  /** Absolute. */
  readonly file: string;
}

/** Ours, or TypeORM's `<epoch ms>-Name.ts`. */
const FILE_NAME = /^(?:(?<id>[^.].*)\.migration|(?<older>\d{13}-[^.]+))\.[cm]?(?<language>[tj])s$/i;

/** The migrations of a folder, oldest first. Where one is there as source and compiled too, the source counts. */
export function listMigrationFiles(folder: string): MigrationFile[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) throw new ConfigError(`"migrations" names ${folder}, which is not a folder.`);
  const found = { t: new Map<string, string>(), j: new Map<string, string>() };
  for (const name of readdirSync(folder)) {
    const parts = FILE_NAME.exec(name)?.groups;
    const id = (parts?.id ?? parts?.older)?.normalize();
    if (id === undefined) continue;
    const files = parts?.language?.toLowerCase() === 't' ? found.t : found.j;
    const twin = files.get(id);
    if (twin !== undefined) {
      const location = { file: join(folder, name) };
      throw new UsageError(`${twin} and ${name} are the same migration.`, { location, hint: 'Delete one of them.' });
    }
    files.set(id, name);
  }
  return [...new Map([...found.j, ...found.t])]
    .map(([id, name]) => ({ id, file: join(folder, name), key: sortKey(id) }))
    .sort((left, right) => compareText(left.key, right.key))
    .map(({ id, file }) => ({ id, file }));
}

export function hasOlderName(file: string): boolean {
  return FILE_NAME.exec(basename(file))?.groups?.older !== undefined;
}

/** By time, whether an id starts with ours or with epoch milliseconds; a plain counter comes before both. */
export function compareIds(left: string, right: string): number {
  return compareText(sortKey(left), sortKey(right));
}

function sortKey(id: string): string {
  const digits = /^\d*/.exec(id)?.[0] ?? '';
  if (digits === '') return `~${id}`;
  if (digits.length === 13) return `${new Date(Number(digits)).toISOString().replace(/\D/g, '')}${id}`;
  return `${digits.length === 14 ? `${digits}000` : digits.padStart(17, '0')}${id}`;
}

function compareText(left: string, right: string): number {
  return Number(left > right) - Number(left < right);
}
