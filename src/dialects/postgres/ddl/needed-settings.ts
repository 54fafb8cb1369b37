import { keyColumnsOf } from '../../../ingot/partitions';
import type { Change } from '../../../plan/change';
import { evaluationOf, UNZONED_TIME } from '../../shared/ddl/evaluation';
import type { PlannedStep } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import type { StepSettings } from '../../shared/running/runtime';
import { EVERY_ROW, IN_UTC, ISO_DATES, USUAL_INTERVALS } from '../settings';

const ZONED = /^time(stamp)?tz$/;
const DATED = /^(date|timestamp(tz)?)$/;
const INTERVAL = /^interval/;
const YEAR_NOT_FIRST = /^\s*\d\d?[-/.]\d\d?[-/.]\d/;
const SIGNED_PARTS = /^\s*-\d\S*\s.*\d/;
const READS_ROWS = /^UPDATE |^SELECT setval\(.*\b(max|min)\(/;

/** The account's settings that the step must not depend on. */
export function neededSettings(change: Change, step: PlannedStep, context: RenderContext): StepSettings {
  const rows = step.kind === 'sql' && 'table' in change && READS_ROWS.test(step.sql) ? EVERY_ROW : {};
  const bounds = step.sql.includes('FOR VALUES') ? boundsSettings(change) : {};
  const evaluation = evaluationOf(change, step, context, 'standard');
  if (evaluation === undefined) return { ...rows, ...bounds };
  const dependsOn = (type: RegExp, literal: RegExp): boolean =>
    evaluation.computesWith(type) ||
    (evaluation.literals.some((text) => literal.test(text)) && evaluation.involves(type));
  return {
    ...rows,
    ...bounds,
    ...(dependsOn(ZONED, UNZONED_TIME) && IN_UTC),
    ...(dependsOn(DATED, YEAR_NOT_FIRST) && ISO_DATES),
    ...(dependsOn(INTERVAL, SIGNED_PARTS) && USUAL_INTERVALS),
  };
}

function boundsSettings(change: Change): StepSettings {
  const table = change.kind === 'createTable' ? change.table : change.kind === 'repartition' ? change.to : undefined;
  return table && keyColumnsOf(table, 'standard').some(({ type }) => ZONED.test(type.name)) ? IN_UTC : {};
}
