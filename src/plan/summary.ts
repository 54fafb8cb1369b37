import { describeSecurable, listRights } from '../ingot/grants';
import { KINDS } from '../ingot/kinds';
import { displayName, nameKey } from '../ingot/names';
import { keyOf } from '../ingot/object-keys';
import { describeObject, pathOf } from '../ingot/objects';
import type { Change, ColumnEdit } from './change';
import type { EngineRules } from './engine-rules';

/** One change, as its author would put it. What merely follows from another has no line. */
export interface SummaryLine {
  readonly action: 'create' | 'alter' | 'rename' | 'drop';
  /** Starts with the kind of object: `column people.name`. */
  readonly description: string;
}

const EDITS: Readonly<Record<ColumnEdit['kind'], string>> = {
  stopComputing: 'no longer computed',
  stopNumbering: 'numbering',
  dropDefault: 'default',
  stage: 'values',
  convert: 'collation',
  setDefault: 'default',
  allowNull: 'nullable',
  forbidNull: 'required',
  startNumbering: 'numbering',
  changeNumbering: 'numbering',
  setOnUpdate: 'on update',
  setComment: 'comment',
};

const LONGEST_NAME = 60;

/** Of changes as the managers give them, before they are ordered. */
export function summarise(changes: readonly Change[], rules: EngineRules): SummaryLine[] {
  const keysOf = (pick: (change: Change) => string | false): Set<string | false> => new Set(changes.map(pick));
  const context: Context = {
    rules,
    createdTables: keysOf((change) => change.kind === 'createTable' && nameKey(change.table)),
    droppedTables: keysOf((change) => change.kind === 'dropTable' && nameKey(change.table)),
    addedColumns: keysOf(
      (change) => change.kind === 'addColumn' && `${displayName(change.table)}.${change.column.name}`,
    ),
    created: keysOf((change) => change.kind === 'create' && keyOf(change.object)),
    dropped: keysOf((change) => change.kind === 'drop' && keyOf(change.object)),
  };
  const renamedIn = [...new Set(changes.flatMap(tableOfRename))];
  const lines = changes.flatMap((change) => (!followsRename(change, renamedIn) && lineFor(change, context)) || []);
  return [...new Map(lines.map((line) => [`${line.action} ${line.description}`, line])).values()];
}

/** `add-people-age`, `create-people-and-2-more`. */
export function suggestName(summary: readonly SummaryLine[]): string {
  const [first] = summary;
  if (!first) return 'update-schema';
  const label =
    Object.values(KINDS)
      .map((kind) => kind.label)
      .find((each) => first.description.startsWith(`${each} `)) ?? '';
  const verb = first.action === 'create' && label === 'column' ? 'add' : first.action;
  const words =
    `${verb} ${first.description.slice(label.length).split(':')[0]}`.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  return (
    words.join('-').slice(0, LONGEST_NAME).replace(/-$/, '') +
    (summary.length > 1 ? `-and-${summary.length - 1}-more` : '')
  );
}

function tableOfRename(change: Change): string[] {
  if (change.kind !== 'rename') return [];
  return change.object.kind === 'table'
    ? [change.to.name]
    : change.object.kind === 'column'
      ? [change.object.table.name]
      : [];
}

/** A derived name starts with its table's. */
function followsRename(change: Change, tables: readonly string[]): boolean {
  const isMinor = change.kind === 'rename' && tableOfRename(change).length === 0;
  const name = change.kind === 'renameSequence' ? change.to : isMinor ? change.to.name : '';
  return tables.some((table) => name.startsWith(`${table}_`));
}

type Context = { readonly rules: EngineRules } & Readonly<
  Record<'createdTables' | 'droppedTables' | 'addedColumns' | 'created' | 'dropped', ReadonlySet<string | false>>
>;

function lineFor(change: Change, context: Context): SummaryLine | false {
  const line = (action: SummaryLine['action'], description: string): SummaryLine => ({ action, description });
  switch (change.kind) {
    case 'createTable':
      return line('create', `table ${displayName(change.table)}`);
    case 'dropTable':
      return line('drop', `table ${displayName(change.table)}`);
    case 'alterTable':
      return line('alter', `table ${displayName(change.to)}: options`);
    case 'create':
    case 'drop': {
      const { kind, object, restored } = change;
      const [tables, counterparts] =
        kind === 'create' ? [context.createdTables, context.dropped] : [context.droppedTables, context.created];
      if (restored || ('table' in object && tables.has(nameKey(object.table)))) return false;
      if (object.kind === 'sql' && object.definition.bookkeeping) return false;
      return line(counterparts.has(keyOf(object)) ? 'alter' : kind, describeObject(object));
    }
    case 'replace':
      return line('alter', describeObject(change.object));
    case 'rename':
      return !change.interim && line('rename', `${describeObject(change.object)} to ${displayName(change.to)}`);
    case 'renameSequence':
      return line('rename', `sequence ${change.from} to ${change.to}`);
    case 'addEnumValue':
      return line('alter', `enum ${displayName(change.enum)}: new value ${change.value}`);
    case 'renameEnumValue':
      return line('alter', `enum ${displayName(change.enum)}: value ${change.from} is now ${change.to}`);
    case 'addColumn':
    case 'dropColumn': {
      const description = `column ${pathOf({ kind: 'column', table: change.table, definition: change.column })}`;
      if (change.restored) return change.kind === 'addColumn' && line('alter', `${description}: computed anew`);
      return line(change.kind === 'addColumn' ? 'create' : 'drop', description);
    }
    case 'alterColumn': {
      const path = `${displayName(change.table)}.${change.to.name}`;
      const [from, to] = [change.from, change.to].map(({ type }) => context.rules.formatType(type));
      const words = new Set(
        change.edits.map(({ kind }) => (kind === 'convert' && from !== to ? `${from} to ${to}` : EDITS[kind])),
      );
      return !context.addedColumns.has(path) && line('alter', `column ${path}: ${[...words].join(', ')}`);
    }
    case 'privileges': {
      if (!('matters' in change) || !change.matters) return false;
      const { action, on, roles, rights } = change;
      return line(
        action === 'grant' ? 'create' : 'drop',
        `grant on ${describeSecurable(on)} to ${roles.join(', ')}: ${listRights(rights)}`,
      );
    }
    case 'repartition':
      return line('alter', `table ${displayName(change.table)}: partitions`);
    case 'namePartitionIndexes':
    case 'verifyColumn':
    case 'fillColumn':
    case 'createSchema':
    case 'dropSchema':
      return false;
  }
}
