import type { Column } from '../../../../ingot/column';
import type { QualifiedName } from '../../../../ingot/ingot';
import type { ChangeOf, Conversion } from '../../../../plan/change';
import { stating, type PlannedStep } from '../../../shared/ddl/planned-step';
import { columnPath } from '../../../shared/ddl/render-context';
import { misfitMessage, rowGuard, valueMessage } from '../../../shared/ddl/standard-sql';
import { quoteName, quoteQualified } from '../../quote';
import { formatType } from '../../schema/types';
import { misfitCondition } from './conversions';
import { castSettings, hasDate } from './times';
import { familyOf } from './type-families';

/** Where steps commit one by one, the rows are asked before the first. A domain may not exist yet by then. */
export function verifyColumn({ table, from, to, conversion, required }: ChangeOf<'verifyColumn'>): PlannedStep[] {
  const lacksValue = from && `${quoteName(from.name)} IS NULL`;
  return [
    ...(from && conversion && familyOf(to.type) !== 'foreign' ? misfitGuard(table, from, to, conversion) : []),
    ...(required ? [rowGuard(quoteQualified(table), lacksValue, valueMessage(columnPath(table, from ?? to)))] : []),
  ];
}

export function misfitGuard(table: QualifiedName, from: Column, to: Column, conversion: Conversion): PlannedStep[] {
  const misfit = conversion.kind === 'cast' && misfitCondition(quoteName(from.name), from.type, to.type, conversion);
  if (!misfit) return [];
  const readsDates = familyOf(from.type) === 'text' && hasDate(to.type);
  const message = misfitMessage(columnPath(table, from), formatType(to.type), readsDates);
  return stating(castSettings(from.type, to.type), [rowGuard(quoteQualified(table), misfit, message)]);
}
