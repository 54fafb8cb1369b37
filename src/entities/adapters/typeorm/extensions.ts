import type { EntityMetadata } from 'typeorm';
import { aliasesOf } from '../../../dialects/shared/schema/type-system';
import type { Extension } from '../../../ingot/ingot';
import { keyBy } from '../../../support/collections';
import type { Drafted } from '../../draft';
import type { Column, Context } from './context';

const EXTENSION_OF = aliasesOf({
  citext: 'citext',
  cube: 'cube',
  hstore: 'hstore',
  ltree: 'ltree',
  postgis: 'geometry, geography',
  vector: 'vector, halfvec',
});

/** The extensions that TypeORM installs when it connects. */
export function extensionsOf(entities: readonly EntityMetadata[], context: Context): Drafted<Extension>[] {
  if (!context.isPostgres) return [];
  const { uuidExtension = 'uuid-ossp', extensions = [] } = context.settings;
  const neededBy = ({ generationStrategy, type, default: value }: Column): (string | false | undefined)[] => [
    generationStrategy === 'uuid' && uuidExtension,
    typeof value === 'function' && String(value).includes('uuid_generate_v') && 'uuid-ossp',
    EXTENSION_OF.get(String(type)),
  ];
  const needs = entities.flatMap((entity) =>
    [...entity.columns.flatMap(neededBy), entity.exclusions.length > 0 && 'btree_gist', ...extensions].flatMap(
      (name) => (name ? { name, origin: context.originOf(entity) } : []),
    ),
  );
  return [...keyBy(needs, ({ name }) => name).values()];
}
