import type { Column } from '../../../ingot/column';
import type { SchemaObject } from '../../../ingot/objects';
import type { Index, Table, Trigger } from '../../../ingot/table';
import { sequenceRefusals, withoutDefaults, type Reasons, type Conventions } from '../../shared/schema/conventions';
import { partitioningRefusals, partitionRefusals } from '../objects/partitions/refusals';

const BITS: Readonly<Partial<Record<string, bigint>>> = { smallint: 15n, integer: 31n, bigint: 63n };
const UNORDERED = /^(?:json|xml|point|line|lseg|box|path|polygon|circle)$/;
const UNCOLLATED = /^(?:\w*int|integer|numeric|real|double precision|boolean|date|time\w*|uuid|jsonb?|bytea|enum)$/;
const MAX_COLUMNS = 1600;

const STORE_IT = 'Leave out `stored: false`.';

const lacks = (what: string): string => `PostgreSQL has no ${what}.`;

function refusals(object: SchemaObject, table: Table | undefined): Reasons {
  switch (object.kind) {
    case 'table': {
      const options = ['engine', 'charset', 'collation', 'rowFormat'] as const;
      return [
        ...options.map((option) => object.definition[option] !== undefined && lacks(`${option} for a table`)),
        ...partitioningRefusals(object.definition),
        table && table.columns.length > MAX_COLUMNS && `PostgreSQL allows ${MAX_COLUMNS} columns in a table.`,
      ];
    }
    case 'partition':
      return partitionRefusals(object.definition, table);
    case 'column':
      return columnRefusals(object.definition);
    case 'primaryKey':
    case 'unique':
      return object.definition.columns.flatMap((name) => [unordered(name, table), virtual(name, table)]);
    case 'foreignKey':
      return object.definition.columns.map((name) => virtual(name, table));
    case 'index':
      return indexRefusals(object.definition, table);
    case 'trigger':
      return triggerRefusals(object.definition);
    case 'policy': {
      const { for: command, using, withCheck } = object.definition;
      return [
        command === 'INSERT' && using !== undefined && 'an INSERT policy takes `withCheck`, not `using`.',
        (command === 'SELECT' || command === 'DELETE') &&
          withCheck !== undefined &&
          `a ${command} policy takes \`using\`, not \`withCheck\`.`,
      ];
    }
    case 'view': {
      const { algorithm, materialized, security, checkOption } = object.definition;
      const isGuarded = security !== undefined || checkOption !== undefined;
      return [
        algorithm && lacks('view algorithms'),
        materialized && isGuarded && 'a materialized view has no security or checkOption.',
      ];
    }
    case 'sequence':
      return sequenceRefusals(object.definition);
    default:
      return [];
  }
}

function columnRefusals({ type, onUpdate, charset, collation, computed, generation }: Column): Reasons {
  return [
    onUpdate !== undefined && `${lacks('onUpdate')} A BEFORE UPDATE trigger does the same.`,
    charset !== undefined && lacks('charset for a column'),
    collation !== undefined && UNCOLLATED.test(type.name) && `type ${type.name} has no collation.`,
    computed?.stored === false && type.name === 'enum' && `a virtual column cannot be an enum. ${STORE_IT}`,
    ...(generation && 'sequence' in generation ? sequenceRefusals(generation.sequence) : []),
  ];
}

function indexRefusals(
  { method, unique, parts, include = [], nullsNotDistinct }: Index,
  table: Table | undefined,
): Reasons {
  const isUnsorted = /^(?:hash|gin|gist|spgist|brin)$/.test(method ?? '');
  return [
    method === 'fulltext' && `${lacks('FULLTEXT indexes')} Use isGin with a to_tsvector() expression.`,
    method === 'spatial' && `${lacks('SPATIAL indexes')} Use isGist.`,
    isUnsorted && unique && `a ${method} index cannot be unique.`,
    isUnsorted && parts.some((part) => part.descending || part.nulls) && `a ${method} index has no order.`,
    (method === 'hash' || method === 'spgist') && parts.length > 1 && `a ${method} index has one column.`,
    parts.some((part) => part.length !== undefined) && `${lacks('prefix indexes')} Index an expression with left().`,
    nullsNotDistinct && !unique && 'nullsNotDistinct needs isUnique.',
    ...parts.map((part) => !method && !part.opclass && unordered(part.column, table)),
    ...[...parts.map((part) => part.column), ...include].map((name) => virtual(name, table)),
  ];
}

function unordered(name: string | undefined, table: Table | undefined): string | false {
  const type = table?.columns.find((column) => column.name === name)?.type.name ?? '';
  return UNORDERED.test(type) && `"${name}" is of type ${type}, which a B-tree cannot hold.`;
}

function virtual(name: string | undefined, table: Table | undefined): string | false {
  const isVirtual = table?.columns.find((column) => column.name === name)?.computed?.stored === false;
  return isVirtual && `"${name}" is a virtual column, which can be in no key or index. ${STORE_IT}`;
}

function triggerRefusals({ events, perStatement, columns }: Trigger): Reasons {
  return [
    events.includes('TRUNCATE') && !perStatement && 'a TRUNCATE trigger needs `perStatement: true`.',
    columns && !events.includes('UPDATE') && '`columns` belongs to the UPDATE event.',
  ];
}

export const POSTGRES_CONVENTIONS: Conventions = {
  label: 'PostgreSQL',
  defaultSchema: 'public',
  ownsSequences: true,
  triggersCallFunctions: true,
  storesComputed: true,
  restrictsByDefault: false,
  newUuid: 'gen_random_uuid()',
  languageOf: (body) => (/^(?:\s|--.*\n|\/\*[^]*?\*\/)*(?:<<|#|declare\b|begin\b)/i.test(body) ? 'plpgsql' : 'sql'),
  canonicalTable: (table) => table,
  canonicalSequence(options, type) {
    const limit = 2n ** (BITS[options.type ?? type] ?? 63n);
    const typed = options.type === type ? { ...options, type: undefined } : options;
    return withoutDefaults(typed, { lowest: -limit, highest: limit - 1n, cache: '1' });
  },
  refusals,
  doubts: () => [],
};
