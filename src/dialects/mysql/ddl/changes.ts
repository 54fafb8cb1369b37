import type { Change } from '../../../plan/change';
import { beyondCapabilities, objectSteps } from '../../shared/ddl/object-ddl';
import type { PlannedStep } from '../../shared/ddl/planned-step';
import { RenderContext } from '../../shared/ddl/render-context';
import type { Ddl } from '../../shared/ddl/renderer';
import { CARRYING } from '../carrying/subjects';
import { addColumn, dropColumn, fillColumn, requireIfEmpty } from '../objects/columns/ddl';
import { alterColumn } from '../objects/columns/edits';
import { verifyColumn } from '../objects/columns/guards';
import { TYPE_RULES } from '../objects/columns/type-rules';
import { joinKeySwaps } from '../objects/constraints/key-swaps';
import { OBJECTS } from '../objects/kinds';
import { repartition } from '../objects/partitions/ddl';
import { alterOptions, createTable, dropTable } from '../objects/tables/ddl';
import { scopeOf } from '../settings';
import { neededSettings } from './needed-settings';

export const DDL: Ddl = {
  typeRules: TYPE_RULES,
  carrying: CARRYING,
  stepsOf,
  requireIfEmpty,
  neededSettings,
  inOrder: joinKeySwaps,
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
      return alterOptions(change, context);
    case 'repartition':
      return repartition(change);
    case 'addColumn':
      return addColumn(change, context);
    case 'dropColumn':
      return dropColumn(change, context);
    case 'alterColumn':
      return alterColumn(change, context);
    case 'fillColumn':
      return fillColumn(change, context);
    case 'verifyColumn':
      return verifyColumn(change);
    case 'namePartitionIndexes':
    case 'privileges':
    case 'createSchema':
    case 'dropSchema':
    case 'renameSequence':
    case 'addEnumValue':
    case 'renameEnumValue':
      throw beyondCapabilities(change.kind, context);
  }
}
