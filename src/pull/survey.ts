import { globSync } from 'tinyglobby';
import type { Config } from '../config/config';
import { ignoreMatcher } from '../config/ignore';
import type { Origin } from '../entities/draft';
import { entityFiles } from '../entities/entity-files';
import { finishSchema, type FinishedSchema } from '../entities/finish/finish-schema';
import { Locator } from '../entities/locator';
import { Report } from '../entities/report';
import { runEntities, withDotEnv } from '../entities/run-entities';
import { Vocabularies } from '../entities/vocabularies/vocabularies';
import { EMPTY_INGOT } from '../ingot/ingot';
import type { Problem, SourceLocation } from '../support/errors';

/** The entities as they are now. They may have errors, which a pull is then to mend. */
export interface Survey extends Omit<FinishedSchema, 'hints'> {
  /** The file of each class and definition. */
  readonly fileOf: ReadonlyMap<object, string>;
  errors(): Problem[];
  locate(origin: Origin | undefined): SourceLocation | undefined;
}

const NOTHING: Survey = {
  ingot: EMPTY_INGOT,
  fileOf: new Map(),
  models: () => [],
  errors: () => [],
  originOf: () => undefined,
  locate: () => undefined,
};

export async function surveyEntities(config: Config): Promise<Survey> {
  if (globSync([...config.entities], { cwd: config.root, ignore: ['**/node_modules/**'] }).length === 0) return NOTHING;
  return withDotEnv(config.root, async () => {
    const report = new Report();
    const vocabularies = new Vocabularies(config);
    const ran = await runEntities(entityFiles(config, report), config, vocabularies);
    const options = { dialect: config.dialect, schema: config.schema, isIgnored: ignoreMatcher(config) };
    const finished = finishSchema(await vocabularies.draft(ran, report), options, report);
    const locator = new Locator(ran.fileOf, ran.loader.compiler);
    return {
      ...finished,
      fileOf: ran.fileOf,
      errors: () => report.errors.map(({ message, origin }) => ({ message, location: locator.locate(origin) })),
      locate: (origin) => locator.locate(origin),
    };
  });
}
