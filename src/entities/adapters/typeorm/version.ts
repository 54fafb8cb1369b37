import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { UsageError } from '../../../support/errors';

const SUPPORTED = /^(?:0\.[34]|1)\./;

/** The error for the TypeORM that this file would import, if it is of a version whose metadata we cannot read. */
export function unsupportedTypeOrm(importer: string): UsageError | undefined {
  const { file, version } = manifestSeenFrom(importer) ?? {};
  if (file === undefined || version === undefined || SUPPORTED.test(version)) return undefined;
  return new UsageError(`TypeORM ${version} is not supported: orm-cli reads the entities of TypeORM 0.3 and 1.x.`, {
    location: { file },
    hint: 'Install one of those versions in the project.',
  });
}

function manifestSeenFrom(importer: string): { file: string; version?: string } | undefined {
  try {
    // The package's `exports` may not list its manifest.
    const file = join(dirname(createRequire(importer).resolve('typeorm')), 'package.json');
    return { file, version: (JSON.parse(readFileSync(file, 'utf8')) as { version?: string }).version };
  } catch {
    return undefined;
  }
}
