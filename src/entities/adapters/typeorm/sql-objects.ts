import type { EntityMetadata } from 'typeorm';
import type { SqlObject } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import type { Drafted } from '../../draft';
import type { Context } from './context';
import { hasParser, managedIndexes, methodOf, namesOf, type Index } from './tables';

/** What TypeORM creates and an ingot has no model of: exclusions, indexes with a parser, and indexes on views. */
export function sqlObjectsOf(entity: EntityMetadata, context: Context): Drafted<SqlObject>[] {
  const { quoteName, quoteNames, quoteTable, isPostgres, kept } = context;
  const [origin, owner] = [context.originOf(entity), context.nameOf(entity)];
  const table = quoteTable(owner);
  const object = (member: string, up: string, down: string): Drafted<SqlObject> => {
    const name = `${displayName(owner)}.${member}`;
    return { origin, name, up: [up], down: [down], dependsOn: [displayName(owner)] };
  };
  const columnsOf = (index: Index): string => `(${quoteNames(namesOf(index.columns, context))})`;

  if (entity.tableType === 'view') {
    return (isPostgres && entity.tableMetadataArgs.materialized ? managedIndexes(entity) : []).map((index) => {
      const [name, method] = [kept(index.name), methodOf(index, context) ?? 'btree'];
      const head = `CREATE ${index.isUnique ? 'UNIQUE ' : ''}INDEX ${quoteName(name)} ON ${table}`;
      const create = `${head} USING ${method} ${columnsOf(index)}${index.where ? ` WHERE ${index.where}` : ''}`;
      return object(name, create, `DROP INDEX ${quoteTable({ ...owner, name })}`);
    });
  }

  const alter = `ALTER TABLE ${table}`;
  const parsed = managedIndexes(entity)
    .filter((index) => hasParser(index, context))
    .map((index) => {
      const name = quoteName(index.name);
      const add = `${alter} ADD FULLTEXT KEY ${name} ${columnsOf(index)} WITH PARSER ${quoteName(index.parser ?? '')}`;
      return object(index.name, add, `${alter} DROP INDEX ${name}`);
    });
  if (!isPostgres)
    for (const { name } of entity.exclusions) context.skip(origin, owner.name, `the exclusion "${name}"`);
  const exclusions = (isPostgres ? entity.exclusions : []).map(({ name, expression, deferrable }) => {
    const constraint = `CONSTRAINT ${quoteName(kept(name))}`;
    const add = `${alter} ADD ${constraint} EXCLUDE ${expression}${deferrable ? ` DEFERRABLE ${deferrable}` : ''}`;
    return object(kept(name), add, `${alter} DROP ${constraint}`);
  });
  return [...parsed, ...exclusions];
}
