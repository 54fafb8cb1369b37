import { existsSync, readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import type { Config } from '../config/config';
import { isTypeOrmEntity } from '../entities/adapters/typeorm/installed';
import { Vocabularies } from '../entities/adapters/vocabularies';
import type { Origin } from '../entities/draft';
import { definitionFiles, entityFiles } from '../entities/entity-files';
import { Locator } from '../entities/locator';
import { lowerSchema, type LoweredSchema } from '../entities/lower/lower-schema';
import { readingsOf } from '../entities/lower/readings';
import { Report } from '../entities/report';
import { runEntities } from '../entities/run-entities';
import { ignoreMatcher } from '../ingot/ignore';
import { EMPTY_INGOT } from '../ingot/ingot';
import type { ObjectKey } from '../ingot/object-keys';
import { loadOxc, parse } from '../loader/compile/oxc';
import { withStandingIn } from '../migrations/generation/standing';
import { withDotEnv } from '../support/environment';
import type { Problem, SourceLocation } from '../support/errors';
import type { Destination } from './destination';
import { PACKAGE } from './source/imports';

/** The entities as they are now. They may have errors, which a pull is then to mend. */
export interface Survey extends Omit<LoweredSchema, 'hints'> {
  /** The file of each class and definition. */
  readonly fileOf: ReadonlyMap<object, string>;
  /** Patterns of the objects whose entities ask to be left alone. */
  readonly unmanaged: readonly string[];
  /** Whether a TypeORM data source names the entities, so that a new class of ours would not be loaded. */
  readonly hasDataSource: boolean;
  /** Whether one of TypeORM's entities declares the object. */
  isTypeOrms(key: ObjectKey): boolean;
  errors(): Problem[];
  locate(origin: Origin | undefined): SourceLocation | undefined;
}

const NOTHING: Survey = {
  ingot: EMPTY_INGOT,
  readings: readingsOf([]),
  fileOf: new Map(),
  unmanaged: [],
  hasDataSource: false,
  isTypeOrms: () => false,
  models: () => [],
  errors: () => [],
  originOf: () => undefined,
  locate: () => undefined,
};

export async function surveyEntities(config: Config, destination: Destination): Promise<Survey> {
  const report = new Report();
  const typeorm = destination.isConfigured ? config.typeorm : undefined;
  const files = destination.isConfigured ? configuredFiles(config, report) : await entitiesIn(destination.folder);
  if (files.length === 0 && !typeorm) return NOTHING;
  return withDotEnv(config, async () => {
    const vocabularies = new Vocabularies({ ...config, typeorm });
    const ran = await runEntities(files, config, vocabularies);
    const drafts = await vocabularies.draft(ran, report);
    const { unmanaged } = vocabularies;
    const isIgnored = ignoreMatcher({ ...config, ignore: [...config.ignore, ...unmanaged] });
    const finished = lowerSchema(
      drafts,
      { dialect: config.dialect, schema: config.schema, roles: config.roles, isIgnored },
      report,
    );
    const locator = new Locator(ran.fileOf, ran.loader.compiler);
    return {
      ...withStandingIn(finished, config),
      fileOf: ran.fileOf,
      unmanaged,
      isTypeOrms: (key) => isTypeOrmEntity(finished.originOf(key)?.owner),
      hasDataSource: typeorm !== undefined,
      errors: () => report.errors.map(({ message, origin }) => ({ message, location: locator.locate(origin) })),
      locate: (origin) => locator.locate(origin),
    };
  });
}

/** Before a first pull, patterns that match nothing are no slip. */
function configuredFiles(config: Config, report: Report): string[] {
  if (config.typeorm) return definitionFiles(config);
  const matches = globSync([...config.entities], { cwd: config.root, ignore: ['**/node_modules/**'] });
  return matches.length > 0 ? entityFiles(config, report) : [];
}

/** The folder may hold the application's other code too, which must not be run. */
async function entitiesIn(folder: string): Promise<string[]> {
  const files = existsSync(folder) ? globSync('*.ts', { cwd: folder, absolute: true }).sort() : [];
  await loadOxc();
  return files.filter((file) => {
    const source = readFileSync(file, 'utf8');
    if (!source.includes(PACKAGE)) return false;
    const { body } = parse(file, source);
    const imports = body.filter((node) => node.type === 'ImportDeclaration');
    // A file that does not parse has no statements. Loading it says why.
    return (
      body.length === 0 || imports.some(({ importKind, source }) => importKind !== 'type' && source.value === PACKAGE)
    );
  });
}
