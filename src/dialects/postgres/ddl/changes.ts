import type { Change } from '../../../plan/change';
import { objectSteps } from '../../shared/ddl/object-ddl';
import type { PlannedStep } from '../../shared/ddl/planned-step';
import { RenderContext } from '../../shared/ddl/render-context';
import type { Ddl } from '../../shared/ddl/renderer';
import { changePrivileges } from '../objects/access/privileges';
import { CARRYING } from '../carrying/rules';
import { addColumn, dropColumn, fillColumn, requireIfEmpty } from '../objects/columns/ddl';
import { alterColumn } from '../objects/columns/edits';
import { verifyColumn } from '../objects/columns/guards';
import { TYPE_RULES } from '../objects/columns/type-rules';
import { addEnumValue, renameEnumValue } from '../objects/enums';
import { OBJECTS } from '../objects/kinds';
import { namePartitionIndexes } from '../objects/partitions/ddl';
import { repartition } from '../objects/partitions/repartition';
import { createSchema, dropSchema } from '../objects/schemas';
import { renameSequence } from '../objects/sequences';
import { alterOptions, createTable, dropTable } from '../objects/tables/ddl';
import { scopeOf } from '../settings';
import { neededSettings } from './needed-settings';

export const DDL: Ddl = {
  typeRules: TYPE_RULES,
  carrying: CARRYING,
  stepsOf,
  requireIfEmpty,
  neededSettings,
  inOrder: (rendered) => rendered.flatMap(({ steps }) => steps),
  scopeOf,
};

function stepsOf(change: Change, context: RenderContext): PlannedStep[] {
  switch (change.kind) {
    case 'create':
    case 'drop':
    case 'replace':
    case 'rename':
      return objectSteps(OBJECTS, change, context);
    case 'createTable':
      return createTable(change.table, (object) => objectSteps(OBJECTS, { kind: 'create', object }, context));
    case 'dropTable':
      return dropTable(change);
    case 'alterTable':
      return alterOptions(change);
    case 'repartition':
      return repartition(change);
    case 'namePartitionIndexes':
      return namePartitionIndexes(change);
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
    case 'privileges':
      return changePrivileges(change);
    case 'createSchema':
      return createSchema(change.name);
    case 'dropSchema':
      return dropSchema(change.name);
    case 'renameSequence':
      return renameSequence(change);
    case 'addEnumValue':
      return addEnumValue(change, context);
    case 'renameEnumValue':
      return renameEnumValue(change);
  }
}
