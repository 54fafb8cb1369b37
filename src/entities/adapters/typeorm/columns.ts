import type { TableColumn } from 'typeorm';
import type { WrittenType } from '../../../dialects/shared/schema/type-system';
import { placeholderOrigin } from '../../../loader/run/placeholders';
import { UsageError } from '../../../support/errors';
import type { ColumnDraft, Origin } from '../../draft';
import { clipped, type Column, type Context } from './context';
import { defaultOf } from './defaults';

const SERIALS: Readonly<Partial<Record<string, string>>> = {
  smallint: 'smallserial',
  integer: 'serial',
  bigint: 'bigserial',
};

const SHAPING = [
  'type',
  'enum',
  'enumName',
  'default',
  'comment',
  'length',
  'precision',
  'scale',
  'asExpression',
] as const;
const MYSQL_ONLY = ['unsigned', 'zerofill', 'width', 'onUpdate'] as const;

export function draftColumn(column: Column, context: Context): ColumnDraft {
  const { entityMetadata: entity, asExpression: expression, isPrimary: primary } = column;
  const origin = originOf(column, context);
  const name = context.kept(column.databaseName);
  const subject = `${entity.tableName}.${name}`;
  // MariaDB has no required computed column, and the others no optional key or counter, whatever TypeORM asks for.
  const nullable = expression && context.dialect.name === 'mariadb' ? true : column.isNullable && !primary;
  const head = { origin, name, property: propertyOf(column), primary, nullable };
  const rest = context.report.attempt(origin, subject, () => {
    assertRealValues(column);
    if (context.isPostgres && expression && column.generatedType !== 'STORED') {
      throw new UsageError("on PostgreSQL, TypeORM ignores `asExpression` without `generatedType: 'STORED'`.");
    }
    const skipped = context.isPostgres ? MYSQL_ONLY.filter((key) => column[key] && !column.isUpdateDate) : [];
    for (const option of skipped) context.skip(origin, subject, `\`${option}\``);
    if (!context.isPostgres && column.srid) context.skip(origin, subject, '`srid`');
    const type = typeOf(column, context);
    return {
      type,
      enumName: enumNameOf(column, context),
      default: defaultOf(column, origin, subject, context),
      onUpdate: context.isPostgres ? undefined : column.onUpdate,
      computed: expression ? { expression, stored: column.generatedType === 'STORED' } : undefined,
      charset: column.charset,
      collation: column.collation,
      comment: column.comment?.replaceAll('\0', ''),
      ...generationOf(column, type, context),
    };
  });
  return { ...head, ...rest };
}

function originOf({ target, propertyName, entityMetadata }: Column, context: Context): Origin {
  const { owner, property } = context.originOf(entityMetadata);
  if (entityMetadata.isJunction) return { owner, property };
  return {
    owner: typeof target === 'function' && typeof owner === 'function' ? target : owner,
    property: propertyName,
  };
}

/** A junction's column has no property. What it refers to, and from which side, tells it after a rename. */
function propertyOf(column: Column): string {
  const { entityMetadata, referencedColumn, closureType } = column;
  if (!entityMetadata.isJunction) return column.propertyPath;
  const side = closureType ?? (entityMetadata.ownerColumns.includes(column) ? 'owner' : 'inverse');
  return `${side}.${referencedColumn?.propertyPath}`;
}

function assertRealValues(column: Column): void {
  for (const option of SHAPING) {
    const origin = [column[option]].flat().map(placeholderOrigin).find(Boolean);
    if (origin) throw new UsageError(`${origin} cannot be its ${option}. Install the project's dependencies.`);
  }
  if (column.enum?.length === 0) throw new UsageError('its `enum` has no values.');
}

function typeOf(column: Column, { source: { driver }, isPostgres }: Context): WrittenType {
  const type = driver.normalizeType(column);
  const isListed = type === 'enum' || type === 'set';
  const sized = { ...column, type, length: driver.getColumnLength(column), isArray: false } as unknown as TableColumn;
  return {
    name: isListed ? type : driver.createFullType(sized),
    // An enum that has only a name gets its values from another column, which a verbatim type would not.
    verbatim: !isListed,
    array: column.isArray,
    values: isListed ? column.enum?.map(String) : undefined,
    ...(!isPostgres && { unsigned: column.unsigned, zerofill: column.zerofill }),
  };
}

export function enumNameOf(column: Column, context: Context): ColumnDraft['enumName'] {
  if (!context.isPostgres || context.source.driver.normalizeType(column) !== 'enum') return undefined;
  const { entityMetadata, enumName, databaseName } = column;
  const name = enumName ?? `${entityMetadata.tableName}_${databaseName.toLowerCase()}_enum`;
  return { ...context.nameOf(entityMetadata), name: context.kept(name) };
}

function generationOf(column: Column, type: WrittenType, context: Context): Partial<ColumnDraft> {
  const { isGenerated, generationStrategy: strategy, entityMetadata, databaseName } = column;
  if (!isGenerated) return {};
  // On MySQL the application makes the UUIDs.
  if (!context.isPostgres) return strategy === 'increment' ? { generated: {}, nullable: false } : {};
  if (strategy === 'uuid') {
    const sql = context.settings.uuidExtension === 'pgcrypto' ? 'gen_random_uuid()' : 'uuid_generate_v4()';
    return column.default ? { generated: {} } : { generated: {}, default: { kind: 'sql', sql } };
  }
  const name = sequenceName(entityMetadata.tableName, databaseName, context.dialect.capabilities.maxNameLength);
  if ((strategy as string) === 'identity')
    return { generated: { name, always: column.generatedIdentity === 'ALWAYS' }, nullable: false };
  const serial = SERIALS[context.source.driver.normalizeType(column)];
  return { generated: { name }, type: serial ? { name: serial } : type };
}

/** PostgreSQL names a column's sequence itself, and shortens the longer part until the whole fits. */
function sequenceName(table: string, column: string, limit: number): string {
  let [first, second] = [Buffer.byteLength(table), Buffer.byteLength(column)];
  while (first + second + '__seq'.length > limit) {
    if (first > second) first--;
    else second--;
  }
  return `${clipped(table, first)}_${clipped(column, second)}_seq`;
}
