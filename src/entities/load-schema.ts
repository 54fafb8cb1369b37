import type { Config } from '../config/config';
import { ignoreMatcher } from '../ingot/ignore';
import type { Ingot } from '../ingot/ingot';
import type { ObjectKey } from '../ingot/object-keys';
import type { RenameHint } from '../plan/questioner';
import { withDotEnv } from '../support/environment';
import { EntityError, type Problem, type SourceLocation } from '../support/errors';
import { Vocabularies } from './adapters/vocabularies';
import { definitionFiles, entityFiles } from './entity-files';
import { Locator } from './locator';
import { lowerSchema } from './lower/lower-schema';
import type { Readings } from './lower/readings';
import type { EntityModel } from './model';
import { Report, type Remark } from './report';
import { runEntities } from './run-entities';
import { bareDecorators } from './slips/bare-decorators';
import { unseenClasses } from './slips/unseen-classes';

export interface LoadedSchema {
  /** As the entities alone have it. `withStanding` makes it what is to be built and compared. */
  readonly ingot: Ingot;
  readonly readings: Readings;
  readonly hints: readonly RenameHint[];
  readonly warnings: readonly Problem[];
  /** The config's patterns, and those of what the entities themselves leave unmanaged. */
  readonly ignore: readonly string[];
  readonly models: readonly EntityModel[];
  /** Where the entities declare an object. It parses that file, so ask only for what will be shown. */
  locate(key: ObjectKey): SourceLocation | undefined;
  /** What is likely a slip. With `isChanged`, only in those objects, and not in the types of properties. */
  slips(isChanged?: (key: ObjectKey) => boolean): Promise<Problem[]>;
}

/** Runs the project's entity files and gives the schema that they describe. Throws an `EntityError` with every fault. */
export function loadSchema(config: Config): Promise<LoadedSchema> {
  return withDotEnv(config, async () => {
    const report = new Report();
    const vocabularies = new Vocabularies(config);
    const files = config.typeorm ? definitionFiles(config) : entityFiles(config, report);
    const ran = await runEntities(files, config, vocabularies);
    const drafts = await vocabularies.draft(ran, report);
    const ignore = [...config.ignore, ...vocabularies.unmanaged];
    const options = {
      dialect: config.dialect,
      schema: config.schema,
      roles: config.roles,
      isIgnored: ignoreMatcher({ ...config, ignore }),
    };
    const lowered = lowerSchema(drafts, options, report);
    const { ingot, hints, readings, models, originOf } = lowered;
    const locator = new Locator(ran.fileOf, ran.loader.compiler);
    const bare = bareDecorators(ran.sources, ran.loader.compiler);
    // A column or a table that is left out that way may be the cause of the errors.
    if (report.errors.length > 0) throw new EntityError([...bare, ...problemsOf(report.errors, locator)]);
    const warningsOf = (remarks: readonly Remark[]): Problem[] =>
      problemsOf(
        remarks.filter(({ origin }) => !locator.isSilenced(origin)),
        locator,
      );
    const warnings = [
      ...ran.loader.warnings,
      ...bare,
      ...unseenClasses(files, drafts, ran),
      ...warningsOf(report.warnings),
    ];
    return {
      ingot,
      hints,
      readings,
      warnings,
      ignore,
      get models() {
        return models();
      },
      locate: (key) => locator.locate(originOf(key)),
      async slips(isChanged) {
        const { findSlips } = await import('./slips/find-slips');
        const slips = findSlips(lowered, { ...ran, root: config.root }, config.dialect.capabilities, isChanged);
        return warningsOf(slips.map(({ key, message }) => ({ origin: originOf(key), message })));
      },
    };
  });
}

/** In the order of the source, and each once, though a base class is read for every table that extends it. */
function problemsOf(remarks: readonly Remark[], locator: Locator): Problem[] {
  const problems = remarks.map(({ message, origin }) => ({ message, location: locator.locate(origin) }));
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()].sort(
    ({ location: left }, { location: right }) =>
      (left?.file ?? '').localeCompare(right?.file ?? '') || (left?.line ?? 0) - (right?.line ?? 0),
  );
}
