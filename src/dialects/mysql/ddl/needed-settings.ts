import type { Change } from '../../../plan/change';
import { evaluationOf, UNZONED_TIME } from '../../shared/ddl/evaluation';
import type { PlannedStep } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import type { StepSettings } from '../../shared/running/runtime';
import { IN_UTC, USUAL_CALENDAR, USUAL_DIVISION } from '../settings';

const ZONED = /^(timestamp|from_unixtime|unix_timestamp)$/;
const CALENDAR = /^(date_format|dayname|monthname|week)$/;

/** The account's settings that the step must not depend on. */
export function neededSettings(change: Change, step: PlannedStep, context: RenderContext): StepSettings {
  const evaluation = evaluationOf(change, step, context, 'mysql');
  if (evaluation === undefined) return {};
  // A view's literals are read by whoever queries it.
  const readsMoment =
    !(change.kind === 'create' && change.object.kind !== 'check') &&
    evaluation.literals.some((text) => UNZONED_TIME.test(text) && !text.startsWith('0000')) &&
    evaluation.involves(ZONED);
  return {
    ...((readsMoment || evaluation.computesWith(ZONED)) && IN_UTC),
    ...(evaluation.computesWith(CALENDAR) && USUAL_CALENDAR),
    ...(evaluation.expression?.includes('/') && USUAL_DIVISION),
  };
}
