import { displayName } from '../../../ingot/names';
import type { Change, ChangeOf } from '../../../plan/change';
import { hazards } from '../../../plan/hazard-texts';
import { statement, words, type PlannedStep, type Rendered } from '../../shared/ddl/planned-step';
import { lossOfTable, renameRisk, type RenderContext } from '../../shared/ddl/render-context';
import { quoteName, quoteQualified, quoteText } from '../quote';
import { alterTable, commentOn } from './alter-table';
import { alterColumn } from './column-edits';
import { addColumn, dropColumn, fillColumn } from './columns';
import { addConstraint } from './constraints';
import * as definitions from './definitions';
import { verifyColumn } from './guards';
import { createIndex, dropIndex, indexName } from './indexes';
import { renameNotNulls } from './not-null-names';
import { createExtension, createSchema, dropExtension, dropSchema, moveExtension } from './shared-objects';
import { createTable, relocate } from './tables';
import { createTrigger, dropTrigger } from './triggers';

export { neededSettings } from './needed-settings';
export { scopeOf } from '../settings';
export { TYPE_RULES } from './type-rules';

export function inOrder(rendered: readonly Rendered[]): PlannedStep[] {
  return rendered.flatMap(({ steps }) => steps);
}

export function stepsOf(change: Change, context: RenderContext): PlannedStep[] {
  switch (change.kind) {
    case 'createSchema':
      return createSchema(change.name);
    case 'dropSchema':
      return dropSchema(change.name);
    case 'createTable':
      return createTable(change.table, context);
    case 'dropTable':
      return [statement(`DROP TABLE ${quoteQualified(change.table)}`, ...lossOfTable(change.table))];
    case 'alterTable':
      return [commentOn(`TABLE ${quoteQualified(change.to)}`, change.to.comment)];
    case 'addColumn':
      return addColumn(change);
    case 'dropColumn':
      return dropColumn(change);
    case 'alterColumn':
      return alterColumn(change, context);
    case 'fillColumn':
      return fillColumn(change, context);
    case 'verifyColumn':
      return verifyColumn(change);
    case 'create':
      return create(change, context);
    case 'drop':
      return drop(change, context);
    case 'replace':
      return replace(change, context);
    case 'rename':
      return [...rename(change, context), ...renameNotNulls(change)];
    case 'renameSequence': {
      const sequence = quoteQualified({ schema: change.table.schema, name: change.from });
      return [statement(`ALTER SEQUENCE ${sequence} RENAME TO ${quoteName(change.to)}`)];
    }
    case 'addEnumValue': {
      const position = change.before !== undefined && `BEFORE ${quoteText(change.before)}`;
      return [
        statement(words(`ALTER TYPE ${quoteQualified(change.enum)} ADD VALUE ${quoteText(change.value)}`, position)),
      ];
    }
    case 'renameEnumValue': {
      const sql = `ALTER TYPE ${quoteQualified(change.enum)} RENAME VALUE ${quoteText(change.from)} TO ${quoteText(change.to)}`;
      return [statement(sql, hazards.renamed(`value ${change.from} of enum ${displayName(change.enum)}`, change.to))];
    }
  }
}

function create(change: ChangeOf<'create'>, context: RenderContext): PlannedStep[] {
  const { object } = change;
  switch (object.kind) {
    case 'primaryKey':
    case 'unique':
    case 'check':
    case 'foreignKey':
      return addConstraint(object, change, context);
    case 'index':
      return createIndex(object, context.violation(change), context);
    case 'trigger':
      return [createTrigger(object)];
    case 'enum':
      return [definitions.createEnum(object.definition)];
    case 'view':
      return [definitions.createView(object.definition)];
    case 'routine':
      return change.unchecked
        ? definitions.createEarlyRoutine(object.definition)
        : [definitions.createRoutine(object.definition, false)];
    case 'sequence':
      return [definitions.createSequence(object.definition)];
    case 'extension':
      return [createExtension(object.definition)];
    case 'sql':
      return object.definition.up.map((sql) => statement(sql));
  }
}

function drop(change: ChangeOf<'drop'>, context: RenderContext): PlannedStep[] {
  const { object } = change;
  const risks = context.lossOfObject(change);
  switch (object.kind) {
    case 'primaryKey':
    case 'unique':
    case 'check':
    case 'foreignKey':
      return [alterTable(object.table, `DROP CONSTRAINT ${quoteName(object.definition.name)}`)];
    case 'index':
      return dropIndex(object, context);
    case 'trigger':
      return [dropTrigger(object)];
    case 'enum':
      return [statement(`DROP TYPE ${quoteQualified(object.definition)}`)];
    case 'view':
      return [statement(`DROP ${definitions.viewName(object.definition)}`, ...risks)];
    case 'routine':
      return [statement(`DROP ${definitions.routineSignature(object.definition)}`, ...risks)];
    case 'sequence':
      return [statement(`DROP SEQUENCE ${quoteQualified(object.definition)}`, ...risks)];
    case 'extension':
      return dropExtension(object.definition.name);
    case 'sql':
      return object.definition.down.map((sql, position) => statement(sql, ...(position === 0 ? risks : [])));
  }
}

function replace({ from, object }: ChangeOf<'replace'>, context: RenderContext): PlannedStep[] {
  switch (object.kind) {
    case 'routine':
      return [definitions.createRoutine(object.definition, true)];
    case 'sequence':
      return definitions.alterSequence(from.definition, object.definition);
    case 'extension': {
      const { name, schema = context.defaultSchema } = object.definition;
      return [moveExtension(name, schema)];
    }
    case 'sql':
      return [];
  }
}

function rename(change: ChangeOf<'rename'>, context: RenderContext): PlannedStep[] {
  const { object } = change;
  const [from, to] = [quoteName(object.definition.name), quoteName(change.to.name)];
  switch (object.kind) {
    case 'table':
      return relocate('TABLE', change, context).map((sql, position) =>
        statement(sql, position === 0 && renameRisk(change)),
      );
    case 'enum':
      return relocate('TYPE', change, context).map((sql) => statement(sql));
    case 'column':
      return [alterTable(object.table, `RENAME COLUMN ${from} TO ${to}`, renameRisk(change))];
    case 'index':
      return [statement(`ALTER INDEX ${indexName(object)} RENAME TO ${to}`)];
    case 'primaryKey':
    case 'unique':
    case 'check':
    case 'foreignKey':
      return [alterTable(object.table, `RENAME CONSTRAINT ${from} TO ${to}`)];
  }
}
