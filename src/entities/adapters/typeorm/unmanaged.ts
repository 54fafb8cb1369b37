import type { EntityMetadata } from 'typeorm';
import type { QualifiedName } from '../../../ingot/ingot';
import { displayName, sameName } from '../../../ingot/names';
import { enumNameOf } from './columns';
import type { Context } from './context';
import { extensionsOf } from './extensions';
import { redundantUniques } from './tables';

/** Patterns, as in the config's `ignore`, of what TypeORM leaves to others. A database may have these or not. */
export function unmanagedBy(entities: readonly EntityMetadata[], context: Context): string[] {
  const { installExtensions, migrationsTableName } = context.settings;
  const managed = entities.filter(({ synchronize }) => synchronize);
  const ours = managed.flatMap((entity) => objectsOf(entity, context));
  const theirs = entities
    .flatMap((entity) => (entity.synchronize ? [] : objectsOf(entity, context)))
    .filter((object) => !ours.some((other) => sameName(other, object)))
    // A bare name would match in every schema.
    .map((object) => (ours.some(({ name }) => name === object.name) ? { schema: context.home, ...object } : object));
  const members = managed.flatMap((entity) =>
    [...entity.indices.filter((index) => !index.synchronize), ...redundantUniques(entity)].map(
      ({ name }) => `${displayName(context.nameOf(entity))}.${name}`,
    ),
  );
  const extensions = installExtensions === false ? extensionsOf(entities, context) : [];
  return [
    ...[...theirs, ...extensions].map(displayName),
    ...members,
    ...(migrationsTableName ? [migrationsTableName] : []),
  ];
}

function objectsOf(entity: EntityMetadata, context: Context): QualifiedName[] {
  return [context.nameOf(entity), ...entity.columns.flatMap((column) => enumNameOf(column, context) ?? [])];
}
