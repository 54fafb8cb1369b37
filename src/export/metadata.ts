import type { EntityClass } from '../entities/annotations';
import { modelsOf } from '../entities/models-of';
import { UsageError } from '../support/errors';
import { didYouMean } from '../support/suggest';
import { csdlOf } from './csdl';
import type { CsdlDocument } from './csdl-document';

export type { CsdlDocument } from './csdl-document';

export interface MetaDataOptions {
  readonly baseUrl?: string;
  /** A path for each class name. Default: `/` and the name in lower case. */
  readonly endpoints?: Readonly<Record<string, string>>;
  /** Functions by name, each with the class of its rows and its path. */
  readonly queries?: Readonly<Record<string, { readonly resultModel: EntityClass; readonly endpoint: string }>>;
}

/** Describes entity classes as OData metadata, to be served at `/$metadata`. It needs no config and no database. */
export function getMetaData(entities: readonly EntityClass[], options: MetaDataOptions = {}): CsdlDocument {
  const models = modelsOf([...new Set(entities)]);
  const endpoints = new Map(Object.entries(options.endpoints ?? {}));
  const classNames = models.map(({ className }) => className);
  for (const [name, path] of endpoints) {
    if (typeof path !== 'string')
      throw new UsageError(`"endpoints" gives a path for each class name: { Order: '/orders' }.`);
    if (!classNames.includes(name)) {
      throw new UsageError(
        `"endpoints" names "${name}", which is not among the entities.${didYouMean(name, classNames)}`,
      );
    }
  }
  const queries = Object.entries(options.queries ?? {}).flatMap(([name, { resultModel, endpoint }]) =>
    modelsOf([resultModel]).map((result) => ({ name, result, endpoint })),
  );
  return csdlOf(models, { baseUrl: options.baseUrl, endpoints, queries });
}
