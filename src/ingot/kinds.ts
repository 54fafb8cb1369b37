import type { Grant, ManagedRole, Policy, RowSecurity } from './access';
import type { Capabilities } from './capabilities';
import type { Column } from './column';
import { ofGrant, ofPolicy } from './dependencies/of-access';
import { ofCheck, ofColumn, ofForeignKey, ofIndex, ofKey, ofPartition, ofTrigger } from './dependencies/of-members';
import { ofRoutine, ofSqlObject, ofTable, ofView } from './dependencies/of-top-level';
import { ofComposite, ofDomain } from './dependencies/of-user-types';
import { same } from './equality';
import type { EnumType, Extension, Routine, Sequence, SqlObject, View } from './ingot';
import type { Kind, TableMemberKind, TopLevelKind } from './kind';
import type {
  DefinitionOf,
  MemberKind,
  ModelledKind,
  ObjectKind,
  SchemaObject,
  TableMember,
  TopLevelObject,
} from './objects';
import type { Partition } from './partitions';
import { holdsData } from './sql-object';
import type { Check, ForeignKey, Index, PrimaryKey, TableHead, Trigger, Unique } from './table';
import type { Composite, Domain } from './user-types';

/** What defines an object of each kind. */
export interface TopLevelDefinitions {
  table: TableHead;
  enum: EnumType;
  domain: Domain;
  composite: Composite;
  view: View;
  routine: Routine;
  sequence: Sequence;
  extension: Extension;
  sql: SqlObject;
  role: ManagedRole;
  grant: Grant;
}

export interface MemberDefinitions {
  column: Column;
  primaryKey: PrimaryKey;
  unique: Unique;
  check: Check;
  foreignKey: ForeignKey;
  index: Index;
  trigger: Trigger;
  partition: Partition;
  policy: Policy;
  rowSecurity: RowSecurity;
}

const yes = (): boolean => true;
const no = (): boolean => false;
const none = (): never[] => [];

/** Patches list objects in the order of these two tables. */
export const TOP_LEVEL_KINDS: { readonly [K in TopLevelObject['kind']]: TopLevelKind<DefinitionOf<K>> } = {
  extension: {
    label: 'extension',
    collection: 'extensions',
    namespaces: [],
    rank: 10,
    required: [],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    replaces: yes,
    dependencies: none,
  },
  enum: {
    label: 'enum',
    collection: 'enums',
    namespaces: ['type'],
    rank: 20,
    required: ['values'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: none,
  },
  domain: {
    label: 'domain',
    collection: 'domains',
    namespaces: ['type'],
    rank: 24,
    required: ['type'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: ofDomain,
  },
  composite: {
    label: 'composite type',
    collection: 'composites',
    namespaces: ['relation', 'type'],
    rank: 26,
    required: ['fields'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: ofComposite,
  },
  sequence: {
    label: 'sequence',
    collection: 'sequences',
    namespaces: ['relation'],
    rank: 30,
    required: [],
    holdsData: yes,
    isCalled: yes,
    sqlIn: none,
    replaces: yes,
    dependencies: none,
  },
  routine: {
    label: 'function',
    collection: 'routines',
    namespaces: ['routine'],
    // Where routines cannot be overloaded, a function and a procedure may still share a name.
    overload: ({ parameters, returns }, { overloadsRoutines }) => (overloadsRoutines ? parameters : String(!returns)),
    rank: 50,
    required: ['parameters', 'body'],
    holdsData: no,
    isCalled: ({ returns }) => returns?.toLowerCase() !== 'trigger',
    sqlIn: ({ body }) => [body],
    replaces: (from, to, { replacesRoutines, overloadsRoutines }) =>
      replacesRoutines && (from.returns === to.returns || !overloadsRoutines),
    dependencies: ofRoutine,
  },
  table: {
    label: 'table',
    collection: 'tables',
    namespaces: ['relation', 'type'],
    // After its members, so that they can be folded into its statement.
    rank: 110,
    required: [],
    holdsData: yes,
    isCalled: yes,
    sqlIn: none,
    dependencies: ofTable,
  },
  view: {
    label: 'view',
    collection: 'views',
    namespaces: ['relation', 'type'],
    rank: 130,
    required: ['sql'],
    holdsData: no,
    isCalled: yes,
    sqlIn: ({ sql }) => [sql],
    dependencies: ofView,
  },
  sql: {
    label: 'SQL object',
    collection: 'sqlObjects',
    namespaces: [],
    rank: 40,
    required: ['up', 'down'],
    holdsData: (object, { quoting }) => holdsData(object, quoting),
    isCalled: no,
    sqlIn: ({ up }) => up,
    replaces: (from, to) => same(from.up, to.up),
    dependencies: ofSqlObject,
  },
  role: {
    label: 'managed role',
    collection: 'roles',
    namespaces: [],
    rank: 5,
    required: [],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: none,
  },
  grant: {
    label: 'grant',
    collection: 'grants',
    namespaces: [],
    rank: 170,
    required: ['on', 'role', 'rights'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: ofGrant,
  },
};

function keyNamespaces({ schemaWideIndexNames }: Capabilities): ReturnType<TableMemberKind<unknown>['namespaces']> {
  return schemaWideIndexNames ? { inTable: 'constraint', inSchema: 'relation' } : { inTable: 'index' };
}

export const MEMBER_KINDS: { readonly [K in MemberKind]: TableMemberKind<DefinitionOf<K>> } = {
  column: {
    label: 'column',
    collection: 'columns',
    namespaces: () => ({ inTable: 'column' }),
    rank: 60,
    required: ['type', 'nullable'],
    holdsData: ({ computed }) => !computed,
    isCalled: yes,
    sqlIn: ({ computed }) => [computed?.expression],
    dependencies: ofColumn,
  },
  primaryKey: {
    label: 'primary key',
    collection: 'primaryKey',
    namespaces: keyNamespaces,
    rank: 70,
    required: ['columns'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: ofKey,
  },
  unique: {
    label: 'unique constraint',
    collection: 'uniques',
    namespaces: keyNamespaces,
    rank: 80,
    required: ['columns'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: ofKey,
  },
  check: {
    label: 'check',
    collection: 'checks',
    namespaces: ({ schemaWideIndexNames }) => ({ inTable: schemaWideIndexNames ? 'constraint' : 'check' }),
    rank: 100,
    required: ['expression'],
    holdsData: no,
    isCalled: no,
    sqlIn: ({ expression }) => [expression],
    dependencies: ofCheck,
  },
  index: {
    label: 'index',
    collection: 'indexes',
    namespaces: ({ schemaWideIndexNames }) => (schemaWideIndexNames ? { inSchema: 'relation' } : { inTable: 'index' }),
    rank: 90,
    required: ['parts'],
    holdsData: no,
    isCalled: no,
    sqlIn: ({ where, parts }) => [where, ...parts.map(({ expression }) => expression)],
    dependencies: ofIndex,
  },
  foreignKey: {
    label: 'foreign key',
    collection: 'foreignKeys',
    namespaces: ({ schemaWideIndexNames }) =>
      schemaWideIndexNames ? { inTable: 'constraint' } : { inSchema: 'foreignKey' },
    rank: 120,
    required: ['columns', 'references', 'referencedColumns'],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: ofForeignKey,
  },
  trigger: {
    label: 'trigger',
    collection: 'triggers',
    namespaces: ({ schemaWideIndexNames }) => (schemaWideIndexNames ? { inTable: 'trigger' } : { inSchema: 'trigger' }),
    rank: 140,
    required: ['timing', 'events', 'action'],
    holdsData: no,
    isCalled: no,
    sqlIn: ({ when, action }) => [when, action.kind === 'body' ? action.body : undefined],
    dependencies: ofTrigger,
  },
  partition: {
    label: 'partition',
    collection: 'partitions',
    namespaces: ({ partitionsAreTables }) => ({
      inTable: 'partition',
      inSchema: partitionsAreTables ? 'relation' : undefined,
    }),
    rank: 105,
    required: [],
    holdsData: yes,
    isCalled: no,
    sqlIn: ({ partitionBy }) => [partitionBy],
    dependencies: ofPartition,
  },
  policy: {
    label: 'policy',
    collection: 'policies',
    namespaces: () => ({ inTable: 'policy' }),
    rank: 150,
    required: [],
    holdsData: no,
    isCalled: no,
    sqlIn: ({ using, withCheck }) => [using, withCheck],
    dependencies: ofPolicy,
  },
  rowSecurity: {
    label: 'row security',
    collection: 'rowSecurity',
    namespaces: () => ({}),
    rank: 160,
    required: [],
    holdsData: no,
    isCalled: no,
    sqlIn: none,
    dependencies: none,
  },
};

export const KINDS: { readonly [K in ObjectKind]: Kind<DefinitionOf<K>> } = { ...TOP_LEVEL_KINDS, ...MEMBER_KINDS };

/** The description of an object's kind, whose methods take that object's definition. */
export function kindOf(object: TopLevelObject): TopLevelKind<TopLevelObject['definition']>;
export function kindOf(object: TableMember): TableMemberKind<TableMember['definition']>;
export function kindOf(object: SchemaObject): Kind<SchemaObject['definition']>;
export function kindOf({ kind }: SchemaObject): unknown {
  return KINDS[kind];
}

export function isMemberKind(kind: string): kind is MemberKind {
  return Object.hasOwn(MEMBER_KINDS, kind);
}

export function isModelledKind(kind: ObjectKind): kind is ModelledKind {
  return kind !== 'table' && kind !== 'sql' && !isMemberKind(kind);
}

/** Whether it says who may do what. No SQL mentions it by its name. */
export function isAccessKind(kind: ObjectKind): kind is 'role' | 'grant' | 'policy' | 'rowSecurity' {
  return kind === 'role' || kind === 'grant' || kind === 'policy' || kind === 'rowSecurity';
}

/** Whether it is there to be a column's type. A table or a view has a row type too, but only in passing. */
export function isTypeKind(kind: ObjectKind): boolean {
  return isModelledKind(kind) && kind !== 'view' && TOP_LEVEL_KINDS[kind].namespaces.includes('type');
}

/** The kinds of one of these tables, in its order. */
export function kindsIn<K extends ObjectKind>(table: Readonly<Record<K, unknown>>): K[] {
  return Object.keys(table) as K[];
}
