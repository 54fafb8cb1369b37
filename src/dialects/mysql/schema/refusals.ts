import type { Column } from '../../../ingot/column';
import type { LooseObject, SchemaObject } from '../../../ingot/objects';
import type { ForeignKey, Index, IndexPart, Table } from '../../../ingot/table';
import { sequenceRefusals, type Reasons } from '../../shared/schema/conventions';
import { partitioningRefusals, partitionRefusals } from '../objects/partitions/refusals';

type Engine = 'MySQL' | 'MariaDB';

const LARGE = /(?:text|blob)$/;
const TEXTUAL = /(?:char|text|^enum|^set)$/;

/** What MySQL or MariaDB would refuse, or worse, accept and ignore. */
export function refusalsOf(object: SchemaObject, table: Table | undefined, engine: Engine): Reasons {
  const lacks = (what: string): string => `${engine} has no ${what}.`;
  switch (object.kind) {
    case 'table':
      return table ? [...tableRefusals(table, engine), ...partitioningRefusals(table, engine)] : [];
    case 'partition':
      return partitionRefusals(object.definition, table, engine);
    case 'column':
      return columnRefusals(object.definition, engine);
    case 'primaryKey':
      return [
        object.definition.name !== 'PRIMARY' && `${engine} names every primary key PRIMARY. Leave out primaryKeyName.`,
        ...object.definition.columns.map((column) => partRefusal({ column }, table, engine)),
      ];
    case 'index':
      return indexRefusals(object.definition, table, engine);
    case 'foreignKey':
      return foreignKeyRefusals(object.definition, table, engine);
    case 'policy':
    case 'rowSecurity':
      return [`${lacks('row security')} A view with a condition can show an account its own rows.`];
    case 'trigger': {
      const { events, columns, perStatement } = object.definition;
      return [
        events.length > 1 && `a trigger has one event on ${engine}. Declare one for each.`,
        events.includes('TRUNCATE') && lacks('TRUNCATE triggers'),
        columns && lacks('UPDATE OF columns'),
        perStatement && lacks('per-statement triggers'),
      ];
    }
    case 'view':
      return [object.definition.materialized && lacks('materialized views')];
    case 'routine':
      return [object.definition.language !== undefined && lacks('language for a routine')];
    case 'sequence':
      return [
        object.definition.type !== undefined && lacks('type for a sequence'),
        ...sequenceRefusals(object.definition),
      ];
    case 'unique':
    case 'check':
      return [];
    default:
      // `Capabilities.kinds` keeps out the loose kinds that it lacks, but no member.
      object satisfies LooseObject;
      return [];
  }
}

function tableRefusals({ columns, primaryKey, indexes, engine: storage }: Table, engine: Engine): Reasons {
  const [counter, second] = columns.filter((column) => column.generation);
  const keys = [primaryKey?.columns ?? [], ...indexes.map((index) => index.parts.map((part) => part.column))];
  // Only InnoDB wants the counter to be the key's first column.
  const isKey = keys.some((key) =>
    storage === undefined ? key[0] === counter?.name : key.includes(counter?.name ?? ''),
  );
  return [
    columns.length === 0 && `${engine} needs at least one column in a table.`,
    second && `${engine} allows one AUTO_INCREMENT column, but both "${counter?.name}" and "${second.name}" are.`,
    counter && !isKey && `AUTO_INCREMENT column "${counter.name}" must be the first column of a key or an index.`,
  ];
}

function columnRefusals({ type, charset, collation, onUpdate, computed, nullable }: Column, engine: Engine): Reasons {
  const isEncoded = charset !== undefined || collation !== undefined;
  const isClocked = type.name === 'timestamp' || type.name === 'datetime';
  return [
    isEncoded && !TEXTUAL.test(type.name) && `type ${type.name} has no charset or collation.`,
    onUpdate !== undefined &&
      !(isClocked && onUpdate.startsWith('CURRENT_TIMESTAMP')) &&
      'onUpdate can only be CURRENT_TIMESTAMP, on a TIMESTAMP or DATETIME column.',
    computed && !nullable && engine === 'MariaDB' && 'a computed column is always nullable on MariaDB.',
    type.values?.some((value) => value.endsWith(' ')) && `${engine} cuts the spaces off the end of an enum's values.`,
    type.name === 'set' && type.values?.some((value) => value.includes(',')) && "a set's values cannot have commas.",
  ];
}

function indexRefusals(index: Index, table: Table | undefined, engine: Engine): Reasons {
  const { method, parts, unique } = index;
  const lacks = (what: string): string => `${engine} has no ${what}.`;
  const isSearch = method === 'fulltext' || method === 'spatial';
  const canHash = table?.engine === 'MEMORY' || (engine === 'MariaDB' && unique);
  const columns = parts.map((part) => columnOf(part.column, table));
  return [
    index.where !== undefined && lacks('partial indexes'),
    index.include && lacks('included columns'),
    index.storage !== undefined && lacks('storage parameters for an index'),
    index.nullsNotDistinct && lacks('nullsNotDistinct'),
    method === 'hash' && !canHash && `${engine} would build a B-tree here: only a MEMORY table has hash indexes.`,
    method !== undefined && method !== 'hash' && !isSearch && lacks(`${method} indexes`),
    isSearch && unique && `a ${method} index cannot be unique.`,
    method === 'fulltext' &&
      columns.some((each) => each && !TEXTUAL.test(each.type.name)) &&
      'a fulltext index takes only text.',
    method === 'spatial' &&
      columns.some((each) => each?.nullable) &&
      'a spatial index needs `nullable: false` on its column.',
    parts.some((part) => part.nulls || part.opclass || part.collation) &&
      lacks('nulls, opclass or collation in an index'),
    engine === 'MariaDB' &&
      parts.some((part) => part.expression) &&
      `${lacks('expression indexes')} Index a computed column.`,
    ...(method === undefined ? parts.map((part) => partRefusal(part, table, engine)) : []),
  ];
}

function partRefusal({ column, length }: IndexPart, table: Table | undefined, engine: Engine): string | false {
  const type = columnOf(column, table)?.type;
  if (!type) return false;
  if (length === undefined) {
    const advice = `Use a VARCHAR, or an @Index with columns: [{ name: '${column}', length: 191 }].`;
    if (LARGE.test(type.name)) return `${engine} indexes only a prefix of ${type.name} column "${column}". ${advice}`;
    return type.name === 'json' && `${engine} cannot index JSON column "${column}". Index a computed column.`;
  }
  if (!/char|binary|text|blob|geom|point|line|polygon/.test(type.name))
    return `${type.name} column "${column}" has no prefix.`;
  return length > (type.length ?? Infinity) && `the prefix of "${column}" is longer than the column.`;
}

function foreignKeyRefusals(key: ForeignKey, table: Table | undefined, engine: Engine): Reasons {
  const actions = [key.onDelete, key.onUpdate];
  const required = key.columns.find((name) => columnOf(name, table)?.nullable === false);
  return [
    key.deferrable && `${engine} has no deferrable constraints.`,
    actions.includes('SET DEFAULT') && `${engine} has no SET DEFAULT action.`,
    actions.includes('SET NULL') && required !== undefined && `SET NULL needs "${required}" to be nullable.`,
    /^(?:MyISAM|MEMORY|Aria|ARCHIVE|CSV)$/.test(table?.engine ?? '') &&
      `the ${table?.engine} engine ignores foreign keys.`,
  ];
}

function columnOf(name: string | undefined, table: Table | undefined): Column | undefined {
  return table?.columns.find((column) => column.name === name);
}
