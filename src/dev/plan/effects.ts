import type { Step } from '../../migrations/files/step';
import { Cursor } from '../../sql/cursor';
import type { Quoting } from '../../sql/quoting';
import { readStatements } from '../../sql/read-statements';
import type { Statement } from '../../sql/statement';
import type { SqlToken } from '../../sql/tokens';

/** An object by the parts of its name, or a member of that table. */
export interface Target {
  readonly object: readonly string[];
  readonly member?: string;
  /** Whether it is a table or a column. */
  readonly holdsValues: boolean;
  /** Where the statement says so. A foreign key and its index may share a name. */
  readonly sort?: 'index' | 'foreign';
  /** It is created with IF NOT EXISTS. */
  readonly ifAbsent?: boolean;
  /** The partition that the statement takes off this table. */
  readonly detached?: readonly string[];
}

/** What a statement does, as far as its words say. */
export type Effect =
  | { readonly kind: 'create' | 'drop' | 'alter' | 'retype' | 'insert' | 'update' | 'delete'; readonly target: Target }
  | { readonly kind: 'rename'; readonly target: Target; readonly to: Target }
  | { readonly kind: 'unknown'; readonly target?: undefined };

const UNKNOWN: Effect = { kind: 'unknown' };
const HARMLESS = new Set(['set', 'reset', 'select', 'comment', 'grant', 'revoke', 'analyze', 'refresh', 'lock']);
const NO_COLUMN = ['constraint', 'index', 'key', 'primary', 'foreign', 'check', 'unique', 'fulltext', 'spatial'];

export function effectsOf(step: Step, quoting: Quoting): Effect[] {
  if (step.kind === 'guard') return [];
  return step.kind === 'sql' ? readStatements(step.sql, quoting).flatMap(ofStatement) : [UNKNOWN];
}

/** Whether it changes the structure, and not only rows. */
export function isStructural({ kind }: Effect): boolean {
  return ['create', 'drop', 'alter', 'retype', 'rename'].includes(kind);
}

/** A rename has two. */
export function targetsOf(effect: Effect): Target[] {
  return effect.kind === 'rename' ? [effect.target, effect.to] : effect.target ? [effect.target] : [];
}

function ofStatement(statement: Statement): Effect[] {
  const { verb, kind, modifiers, name, rest } = statement;
  const cursor = new Cursor(rest);
  const target: Target = { object: partsOf(name), holdsValues: kind === 'table' };
  switch (verb) {
    case 'create':
      return [
        { kind: 'create', target: onTable(statement) ?? { ...target, ifAbsent: modifiers.includes('if not exists') } },
      ];
    case 'drop': {
      const dropped = listed(onTable(statement) ?? target, cursor).map((each): Effect => ({
        kind: 'drop',
        target: each,
      }));
      return new Cursor(rest).seek('cascade') || kind === 'database' ? [...dropped, UNKNOWN] : dropped;
    }
    case 'alter':
      if (kind === 'table') return cursor.split(',').flatMap((clause) => ofClause(new Cursor(clause), target));
      return [movement(cursor, target) ?? { kind: 'alter', target }];
    case 'rename':
      return renamings(target, cursor);
    case 'truncate':
      return listed(target, cursor).map((each) => ({ kind: 'delete', target: each }));
    case 'insert':
    case 'delete':
    case 'update':
      return ofRows(verb, cursor);
    default:
      return HARMLESS.has(verb) ? [] : [UNKNOWN];
  }
}

function ofRows(verb: 'insert' | 'delete' | 'update', cursor: Cursor): Effect[] {
  cursor.takeAll('low_priority', 'quick', 'ignore', 'into', 'from', 'only');
  const target = tableAt(cursor);
  if (verb === 'insert') {
    const overwrites = cursor.seek('do update', 'duplicate key update');
    return [{ kind: overwrites ? 'update' : verb, target }];
  }
  if (verb === 'delete') return [{ kind: verb, target }];
  if (cursor.seek('set', 'join', ',') !== 'set') return [UNKNOWN];
  return cursor.split(',').map((assignment) => {
    const member = new Cursor(assignment).name().at(-1)?.value;
    return { kind: verb, target: { ...target, member } };
  });
}

function ofClause(cursor: Cursor, table: Target): Effect[] {
  const moved = movement(cursor, table);
  if (moved) return [moved];
  const verb = cursor.take('add', 'drop', 'rename', 'change', 'modify', 'alter', 'validate', 'truncate');
  if (cursor.sees('partition', 'system versioning')) return verb === 'add' ? [] : [UNKNOWN];
  // An option of the table, or of the statement.
  if (verb === undefined) {
    const partition = cursor.take('detach partition') && { detached: partsOf(cursor.name()) };
    return [{ kind: 'alter', target: { ...table, member: '', holdsValues: false, ...partition } }];
  }
  const sort = cursor.sees('index', 'key')
    ? 'index'
    : new Cursor(cursor.rest).seek('foreign key')
      ? 'foreign'
      : undefined;
  const holdsValues = cursor.takeAll(...NO_COLUMN).length === 0;
  cursor.takeAll('column', 'if exists', 'if not exists');
  const memberAt = (): Target => ({ ...table, member: cursor.name().at(-1)?.value ?? '', holdsValues, sort });
  const target = memberAt();
  if (verb === 'add' || verb === 'drop') return [{ kind: verb === 'add' ? 'create' : verb, target }];
  if (verb === 'rename') {
    const to = cursor.take('to') ? memberAt() : undefined;
    return [to ? { kind: verb, target, to } : { kind: verb, target: table, to: named(table, target.member ?? '') }];
  }
  if (verb === 'change')
    return [
      { kind: 'retype', target },
      { kind: 'rename', target, to: memberAt() },
    ];
  return [{ kind: verb === 'modify' || cursor.sees('type', 'set data type') ? 'retype' : 'alter', target }];
}

/** To another name or schema. */
function movement(cursor: Cursor, target: Target): Effect | undefined {
  const how = cursor.take('rename to', 'rename as', 'set schema');
  if (how === undefined) return undefined;
  const name = cursor.name().at(-1)?.value ?? '';
  const to = how === 'set schema' ? { ...target, object: [name, ...target.object.slice(-1)] } : named(target, name);
  return { kind: 'rename', target, to };
}

function renamings(target: Target, cursor: Cursor): Effect[] {
  if (!cursor.seek('to')) return [UNKNOWN];
  const first: Effect = { kind: 'rename', target, to: tableAt(cursor) };
  return cursor.take(',') ? [first, ...renamings(tableAt(cursor), cursor)] : [first];
}

/** An index, trigger or policy is a member of the table after ON. */
function onTable({ kind, name, rest }: Statement): Target | undefined {
  const cursor = new Cursor(rest);
  if (!['index', 'trigger', 'policy'].includes(kind) || !cursor.seek('on')) return undefined;
  cursor.take('only');
  return {
    ...tableAt(cursor),
    member: name.at(-1)?.value ?? '',
    holdsValues: false,
    sort: kind === 'index' ? kind : undefined,
  };
}

function listed(first: Target, cursor: Cursor): Target[] {
  const targets = [first];
  while (cursor.seek(',')) targets.push({ ...first, object: partsOf(cursor.name()) });
  return targets;
}

function tableAt(cursor: Cursor): Target {
  return { object: partsOf(cursor.name()), holdsValues: true };
}

function named(target: Target, name: string): Target {
  return { ...target, object: [...target.object.slice(0, -1), name] };
}

function partsOf(name: readonly SqlToken[]): string[] {
  return name.map(({ value }) => value);
}
