import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { MigrationFile } from '../files/list-files';

const SOURCE = /(?<!\.d|\.test|\.spec)\.[cm]?[jt]s$/i;
/** TypeORM takes a migration's time from the end of its `name`, or else of the name of its class. */
const NAME = /\bname\b[^=\n(]*=\s*['"`][^'"`\n]*(\d{13})['"`]/;
const CLASS = /\bclass\s+[^\s{]*(\d{13})[\s{]/;

/** The file, if its text declares a migration of TypeORM's. The id starts with its time, by which ids are ordered. */
export function asCandidate(file: string): MigrationFile | undefined {
  if (!SOURCE.test(file)) return undefined;
  const text = textOf(file);
  const time = /\bup\b/.test(text) ? (NAME.exec(text) ?? CLASS.exec(text))?.[1] : undefined;
  if (time === undefined) return undefined;
  const name = basename(file)
    .replace(SOURCE, '')
    .replace(/\.migration$/i, '')
    .normalize();
  return { id: /^\d{13}(?!\d)/.test(name) ? name : `${time}-${name}`, file, isCandidate: true };
}

/** TypeORM's migrations at any depth of a folder, but for those that are listed by their names alone. */
export function candidatesIn(folder: string, isListed: (name: string) => boolean = () => false): MigrationFile[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const { name } = entry;
    if (name.startsWith('.') || name === 'node_modules' || isListed(name)) return [];
    return entry.isDirectory() ? candidatesIn(join(folder, name)) : (asCandidate(join(folder, name)) ?? []);
  });
}

/** The migration that has the first patch. */
export function firstGenerated(folder: string, files: readonly MigrationFile[]): MigrationFile | undefined {
  return files.find(({ id }) => existsSync(join(folder, `${id}.ingot.json`)));
}

/** Where the first generated migration builds the whole schema, what TypeORM once ran is only an archive. */
export function buildsSchema(first: MigrationFile | undefined): boolean {
  return first !== undefined && !first.id.endsWith('_baseline') && textOf(first.file).includes('.sql(');
}

// Enough to look for ASCII, in any encoding. Loading a file is what reports one that cannot be read.
function textOf(file: string): string {
  try {
    return readFileSync(file, 'latin1').replaceAll('\0', '');
  } catch {
    return '';
  }
}
