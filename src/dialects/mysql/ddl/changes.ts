import type { Change, ChangeOf } from '../../../plan/change';
import { statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { lossOfTable, renameRisk, type RenderContext } from '../../shared/ddl/render-context';
import { quoteName } from '../quote';
import { alterTable } from './alter-table';
import { alterColumn } from './column-edits';
import { addColumn, columnDefinition, dropColumn, fillColumn } from './columns';
import { addConstraint, dropConstraint } from './constraints';
import * as definitions from './definitions';
import { verifyColumn } from './guards';
import { alterOptions, createTable } from './tables';
import { createTrigger, dropTrigger } from './triggers';

export { joinKeySwaps as inOrder } from './key-swaps';
export { neededSettings } from './needed-settings';
export { scopeOf } from '../settings';
export { TYPE_RULES } from './type-rules';

export function stepsOf(change: Change, context: RenderContext): PlannedStep[] {
  switch (change.kind) {
    case 'createTable':
      return createTable(change.table);
    case 'dropTable':
      return [statement(`DROP TABLE ${quoteName(change.table.name)}`, ...lossOfTable(change.table))];
    case 'alterTable':
      return alterOptions(change, context);
    case 'addColumn':
      return addColumn(change, context);
    case 'dropColumn':
      return dropColumn(change, context);
    case 'verifyColumn':
      return verifyColumn(change);
    case 'alterColumn':
      return alterColumn(change, context);
    case 'fillColumn':
      return fillColumn(change, context);
    case 'create':
      return create(change, context);
    case 'drop':
      return drop(change, context);
    case 'replace':
      return change.object.kind === 'sequence'
        ? definitions.alterSequence(change.from.definition, change.object.definition)
        : [];
    case 'rename':
      return [rename(change, context)];
    case 'createSchema':
    case 'dropSchema':
    case 'renameSequence':
    case 'addEnumValue':
    case 'renameEnumValue':
      throw beyondCapabilities(change.kind);
  }
}

function create(change: ChangeOf<'create'>, context: RenderContext): PlannedStep[] {
  const { object } = change;
  switch (object.kind) {
    case 'trigger':
      return [createTrigger(object)];
    case 'view':
      return [definitions.createView(object.definition)];
    case 'routine':
      return [definitions.createRoutine(object.definition)];
    case 'sequence':
      return [definitions.createSequence(object.definition)];
    case 'sql':
      return object.definition.up.map((sql) => statement(sql));
    case 'enum':
    case 'extension':
      throw beyondCapabilities(object.kind);
    default:
      return addConstraint(object, change, context);
  }
}

function drop(change: ChangeOf<'drop'>, context: RenderContext): PlannedStep[] {
  const { object } = change;
  const risks = context.lossOfObject(change);
  switch (object.kind) {
    case 'trigger':
      return [dropTrigger(object)];
    case 'view':
    case 'sequence':
      return [statement(`DROP ${object.kind.toUpperCase()} ${quoteName(object.definition.name)}`, ...risks)];
    case 'routine':
      return [statement(`DROP ${definitions.routineName(object.definition)}`, ...risks)];
    case 'sql':
      return object.definition.down.map((sql, position) => statement(sql, ...(position === 0 ? risks : [])));
    case 'enum':
    case 'extension':
      throw beyondCapabilities(object.kind);
    default:
      return dropConstraint(object, context);
  }
}

function rename(change: ChangeOf<'rename'>, { dialect }: RenderContext): PlannedStep {
  const { object } = change;
  const [from, to] = [quoteName(object.definition.name), quoteName(change.to.name)];
  if (object.kind === 'table') return statement(`RENAME TABLE ${from} TO ${to}`, renameRisk(change));
  if (object.kind === 'index') return alterTable(object.table, [`RENAME INDEX ${from} TO ${to}`]);
  if (object.kind !== 'column') throw beyondCapabilities(`renaming a ${object.kind}`);
  // MariaDB names the check behind a JSON column after the column, and renames it only if the column is restated.
  const restate = dialect.name === 'mariadb' && object.definition.type.name === 'json' && !object.definition.computed;
  const action = restate
    ? `CHANGE ${from} ${columnDefinition({ ...object.definition, name: change.to.name })}`
    : `RENAME COLUMN ${from} TO ${to}`;
  return alterTable(object.table, [action], renameRisk(change));
}

function beyondCapabilities(what: string): Error {
  return new Error(`the planner asked MySQL for what its capabilities exclude: ${what}`);
}
