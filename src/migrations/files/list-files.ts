import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { ConfigError, UsageError } from '../../support/errors';
import { asCandidate, buildsSchema, candidatesIn, firstGenerated } from '../typeorm/candidates';
import type { TypeOrmModule } from '../typeorm/classes';

export interface MigrationFile {
  readonly id: string;
  /** Absolute. */
  readonly file: string;
  /** It is TypeORM's by its text, not by its name or place, so a data source may say that it does not count. */
  readonly isCandidate?: true;
  /**
   * Once it has been run as one of TypeORM's.
   * @internal Or the package's declarations would need TypeORM's.
   */
  readonly typeorm?: TypeOrmModule;
}

/** Ours, or TypeORM's `<epoch ms>-Name.ts`. */
const FILE_NAME = /^(?:(?<id>[^.].*)\.migration|(?<older>\d{13}-[^.]+))\.[cm]?[tj]s$/i;

/** The migrations of a folder, oldest first. Where one is there as source and compiled too, the source counts. */
export function listMigrationFiles(folder: string): MigrationFile[] {
  if (!existsSync(folder)) return [];
  if (!statSync(folder).isDirectory()) throw new ConfigError(`"migrations" names ${folder}, which is not a folder.`);
  const named = distinct(
    readdirSync(folder).flatMap((name) => {
      const parts = FILE_NAME.exec(name)?.groups;
      const id = (parts?.id ?? parts?.older)?.normalize();
      return id === undefined ? [] : { id, file: join(folder, name) };
    }),
    folder,
  );
  const ids = new Set(named.map(({ id }) => id));
  const others = candidatesIn(folder, (name) => FILE_NAME.test(name)).filter(({ id }) => !ids.has(id));
  if (others.length === 0) return named;
  const isArchive = buildsSchema(firstGenerated(folder, named)) && !named.some(({ file }) => hasOlderName(file));
  return isArchive ? named : distinct([...named, ...others], folder);
}

/** Whether its name is not one of ours, so that it is a single step whatever it exports. */
export function hasOlderName(file: string): boolean {
  return FILE_NAME.exec(basename(file))?.groups?.id === undefined;
}

/** Only running the file can tell for certain. */
export function mayBeTypeOrm({ id, file, isCandidate }: MigrationFile): boolean {
  return isCandidate ?? (hasOlderName(file) || (/^\d{13}(?!\d)/.test(id) && asCandidate(file) !== undefined));
}

function distinct(files: readonly MigrationFile[], folder: string): MigrationFile[] {
  const [sources, compiled] = [new Map<string, MigrationFile>(), new Map<string, MigrationFile>()];
  for (const each of files) {
    const kind = /ts$/i.test(each.file) ? sources : compiled;
    const twin = kind.get(each.id);
    if (twin !== undefined) {
      const names = [twin, each].map(({ file }) => relative(folder, file)).join(' and ');
      const location = { file: each.file };
      throw new UsageError(`${names} are the same migration.`, { location, hint: 'Delete one of them.' });
    }
    kind.set(each.id, each);
  }
  return [...new Map([...compiled, ...sources]).values()]
    .map((file) => ({ file, key: sortKey(file.id) }))
    .sort((left, right) => compareText(left.key, right.key))
    .map(({ file }) => file);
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
