import type { Column, ColumnType, Generation } from '../ingot/column';
import { listRights } from '../ingot/grants';
import type { SequenceOptions } from '../ingot/ingot';
import { displayName } from '../ingot/names';
import type { SchemaObject } from '../ingot/objects';
import type { Deferrable, IndexPart, TriggerAction } from '../ingot/table';

type Clause = string | false | undefined;

/** An object's definition for people to read. It looks like SQL, and is never run. */
export function describeDefinition(object: SchemaObject, formatType: (type: ColumnType) => string): string {
  return join(clausesOf(object, formatType));
}

function clausesOf({ kind, definition: it }: SchemaObject, formatType: (type: ColumnType) => string): Clause[] {
  switch (kind) {
    case 'table':
      return [
        'TABLE',
        labelled('ENGINE', it.engine),
        ...encoding(it),
        labelled('ROW_FORMAT', it.rowFormat),
        labelled('PARTITION BY', it.partitionBy),
        labelled('WITH', it.storage && `(${it.storage})`),
        comment(it),
      ];
    case 'partition':
      return [
        'PARTITION',
        labelled('OF', it.parent),
        labelled('IN SCHEMA', it.schema),
        it.bounds,
        labelled('PARTITION BY', it.partitionBy),
        labelled('WITH', it.storage && `(${it.storage})`),
        comment(it),
      ];
    case 'column':
      return [formatType(it.type), ...columnClauses(it)];
    case 'primaryKey':
      return [`CONSTRAINT ${it.name} PRIMARY KEY`, list(it.columns)];
    case 'unique':
      return ['UNIQUE', it.nullsNotDistinct && 'NULLS NOT DISTINCT', list(it.columns), deferrable(it.deferrable)];
    case 'check':
      return [`CHECK (${it.expression})`];
    case 'foreignKey':
      return [
        `${list(it.columns)} REFERENCES ${displayName(it.references)} ${list(it.referencedColumns)}`,
        labelled('ON DELETE', it.onDelete),
        labelled('ON UPDATE', it.onUpdate),
        deferrable(it.deferrable),
      ];
    case 'index':
      return [
        it.unique && 'UNIQUE',
        'INDEX',
        labelled('USING', it.method),
        list(it.parts.map(indexPart)),
        labelled('INCLUDE', it.include && list(it.include)),
        it.nullsNotDistinct && 'NULLS NOT DISTINCT',
        labelled('WITH', it.storage && `(${it.storage})`),
        labelled('WHERE', it.where),
        comment(it),
      ];
    case 'trigger':
      return [
        `${it.timing} ${it.events.join(' OR ')}`,
        labelled('OF', it.columns?.join(', ')),
        `FOR EACH ${it.perStatement ? 'STATEMENT' : 'ROW'}`,
        labelled('WHEN', it.when && `(${it.when})`),
        triggerAction(it.action),
      ];
    case 'policy':
      return [
        it.restrictive && 'AS RESTRICTIVE',
        `FOR ${it.for ?? 'ALL'} TO ${it.to?.join(', ') ?? 'PUBLIC'}`,
        labelled('USING', it.using && `(${it.using})`),
        labelled('WITH CHECK', it.withCheck && `(${it.withCheck})`),
      ];
    case 'rowSecurity':
      return [it.forced ? 'FORCED' : 'ENABLED'];
    case 'role':
      return ['ROLE'];
    case 'grant': {
      const grantable = listRights(it.rights.filter((right) => right.grantable));
      return [listRights(it.rights), labelled('WITH GRANT OPTION FOR', grantable)];
    }
    case 'enum':
      return ['ENUM', list(it.values.map(quoted))];
    case 'domain':
      return [
        formatType(it.type),
        ...columnClauses({ ...it, nullable: !it.required }),
        ...(it.checks ?? []).map(({ name, expression }) => `CONSTRAINT ${name} CHECK (${expression})`),
      ];
    case 'composite':
      return [
        list(it.fields.map((field) => join([field.name, formatType(field.type), ...encoding(field)]))),
        comment(it),
      ];
    case 'view':
      return [
        labelled('ALGORITHM', it.algorithm),
        it.security && 'SECURITY INVOKER',
        it.materialized && 'MATERIALIZED',
        `VIEW AS ${it.sql}`,
        it.checkOption && `WITH ${it.checkOption} CHECK OPTION`,
      ];
    case 'routine':
      return [
        `(${it.parameters})`,
        labelled('RETURNS', it.returns),
        labelled('LANGUAGE', it.language),
        it.attributes,
        it.body,
      ];
    case 'sequence':
      return ['SEQUENCE', ...sequenceClauses(it)];
    case 'extension':
      return ['EXTENSION', labelled('SCHEMA', it.schema)];
    case 'sql':
      return [it.up.join(';\n')];
  }
}

function columnClauses(column: Column): Clause[] {
  const { default: value, computed, generation } = column;
  return [
    ...encoding(column),
    column.nullable ? 'NULL' : 'NOT NULL',
    labelled('DEFAULT', value && (value.kind === 'literal' ? quoted(value.value) : value.sql)),
    labelled('ON UPDATE', column.onUpdate),
    generation && numbering(generation),
    computed && `AS (${computed.expression}) ${computed.stored ? 'STORED' : 'VIRTUAL'}`,
    comment(column),
  ];
}

function numbering(generation: Generation): string {
  if (generation.kind === 'autoIncrement') return 'AUTO_INCREMENT';
  const kind =
    generation.kind === 'serial' ? 'SERIAL' : `GENERATED ${generation.always ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY`;
  return `${kind} (${join([`SEQUENCE ${generation.sequence.name}`, ...sequenceClauses(generation.sequence)])})`;
}

function sequenceClauses({ type, start, increment, min, max, cache, cycle }: SequenceOptions): Clause[] {
  const options = { AS: type, START: start, INCREMENT: increment, MINVALUE: min, MAXVALUE: max, CACHE: cache };
  return [...Object.entries(options).map(([label, value]) => labelled(label, value)), cycle && 'CYCLE'];
}

function indexPart({ column, expression, length, collation, opclass, descending, nulls }: IndexPart): string {
  const key = `${column ?? expression}${length === undefined ? '' : `(${length})`}`;
  return join([key, labelled('COLLATE', collation), opclass, descending && 'DESC', labelled('NULLS', nulls)]);
}

function triggerAction(action: TriggerAction): string {
  if (action.kind === 'body') return join([labelled('FOLLOWS', action.follows), action.body]);
  return `EXECUTE FUNCTION ${displayName(action.routine)}${list((action.arguments ?? []).map(quoted))}`;
}

function encoding({ charset, collation }: Pick<Column, 'charset' | 'collation'>): Clause[] {
  return [labelled('CHARACTER SET', charset), labelled('COLLATE', collation)];
}

function comment(object: Pick<Column, 'comment'>): Clause {
  return labelled('COMMENT', object.comment && quoted(object.comment));
}

function deferrable(when: Deferrable | undefined): Clause {
  return labelled('DEFERRABLE INITIALLY', when?.toUpperCase());
}

function labelled(label: string, value: string | undefined): Clause {
  return value && `${label} ${value}`;
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

function list(items: readonly string[]): string {
  return `(${items.join(', ')})`;
}

function join(clauses: readonly Clause[]): string {
  return clauses.filter(Boolean).join(' ');
}
