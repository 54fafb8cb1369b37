import type { Config } from '../../config/config';
import type { LoaderOptions } from '../../modules/module-loader';
import type { SchemaDraft } from '../draft';
import type { Report } from '../report';
import type { RanEntities } from '../run-entities';
import { OWN } from './own';
import { draftDefinitions } from './own/definitions';

/** The vocabularies of one load. */
export class Vocabularies {
  constructor(private readonly config: Config) {}

  get loaderHooks(): Omit<LoaderOptions, 'root'> {
    return {};
  }

  async draft({ classes, definitions }: RanEntities, report: Report): Promise<SchemaDraft[]> {
    const context = { dialect: this.config.dialect, foreignKeys: this.config.foreignKeys, report };
    return [OWN.draft(classes, context), draftDefinitions(definitions, report)];
  }
}
