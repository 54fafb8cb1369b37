import type { Dialect } from '../dialects/dialect';
import { DIALECTS } from '../dialects/registry';
import { keyBy } from '../support/collections';
import { EntityError } from '../support/errors';
import { draftLibraryModels } from './adapters/odata/in-application';
import { OWN } from './adapters/own';
import type { EntityClass } from './annotations';
import type { SchemaDraft } from './draft';
import { contextFor } from './lower/context';
import { modelsIn } from './lower/models';
import { openSchema } from './lower/open-schema';
import type { EntityModel } from './model';
import { Report } from './report';

/**
 * The models of classes that an application has imported, with no config, loader or database. A relation is listed only
 * if its target is among them. Without a dialect, types are those of the first engine that has them all.
 */
export function modelsOf(entities: readonly EntityClass[], dialect?: Dialect): EntityModel[] {
  let problems: { message: string }[] | undefined;
  for (const candidate of dialect ? [dialect] : Object.values(DIALECTS)) {
    const report = new Report();
    const context = { dialect: candidate, foreignKeys: true, report };
    const drafts = [OWN.draft(entities, context), draftLibraryModels(entities, context)];
    openSchema(drafts.map(unrelated), contextFor({ dialect: candidate }, report));
    const lenient = contextFor({ dialect: candidate }, new Report());
    const models = keyBy(modelsIn(openSchema(drafts, lenient), lenient), (model) => model.entity);
    const ordered = entities.map((entity) => models.get(entity) ?? notAnEntity(entity));
    if (report.errors.length === 0) return ordered;
    problems ??= report.errors.map(({ message }) => ({ message }));
  }
  throw new EntityError(problems ?? []);
}

function unrelated(draft: SchemaDraft): SchemaDraft {
  return { ...draft, tables: draft.tables?.map((table) => ({ ...table, foreignKeys: [], relations: [] })) };
}

function notAnEntity(entity: EntityClass | undefined): never {
  throw new EntityError([
    { message: `${entity?.name ?? entity} is not an entity: it has no @Table or @View of orm-cli.` },
  ]);
}
