import type { Column } from '../../../../ingot/column';
import { displayName, interimName } from '../../../../ingot/names';
import type { ChangeOf, ColumnEdit, Conversion } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { editRisks } from '../../../shared/ddl/column-risks';
import {
  clauses,
  noted,
  statement,
  stating,
  words,
  type PlannedStep,
  type Risk,
} from '../../../shared/ddl/planned-step';
import { columnPath, RenderContext } from '../../../shared/ddl/render-context';
import { DISCARD_NOTE } from '../../../shared/ddl/standard-sql';
import { POSTGRES } from '../../capabilities';
import { alterTable } from '../../ddl/alter-table';
import { quoteBody, quoteName, quoteQualified, quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { EVERY_ROW } from '../../settings';
import { castTo, usingOf } from './conversions';
import { collateClause, columnComment, defaultSql, settleChecks, storeVirtual } from './ddl';
import { misfitGuard } from './guards';
import { Numbering } from './numbering';
import { castSettings, changesZone, zoneExample } from './times';
import { familyOf, isNumeric } from './type-families';
import { hasSubquery } from './type-rules';
import { keepsStorage, widens } from './widening';

type Alteration = ChangeOf<'alterColumn'>;

export function alterColumn(change: Alteration, context: RenderContext): PlannedStep[] {
  return change.edits.flatMap((edit) => stepsOf(edit, change, context));
}

function stepsOf(edit: ColumnEdit, change: Alteration, context: RenderContext): PlannedStep[] {
  const { table, from, to } = change;
  const [before, after] = [Numbering.of(table, { ...from, type: to.type }), Numbering.of(table, to)];
  switch (edit.kind) {
    case 'stopComputing':
      return [...storeVirtual(table, from), alter(change, 'DROP EXPRESSION')];
    case 'dropDefault':
      return [alter(change, 'DROP DEFAULT', ...editRisks(edit, change, context))];
    case 'setDefault':
      return to.default ? [alter(change, `SET DEFAULT ${defaultSql(to.default, to.type)}`)] : [];
    case 'stage':
      return stage(edit.sql, edit.goal, change);
    case 'convert':
      return [
        ...convert(edit.conversion, change, context),
        ...(from.type.name === to.type.name ? [] : (before?.widen() ?? [])),
      ];
    case 'allowNull':
      return [alter(change, 'DROP NOT NULL')];
    case 'forbidNull':
      return forbidNull(edit.filled, change, context);
    case 'stopNumbering':
      return before?.stop() ?? [];
    case 'startNumbering':
      return after?.start() ?? [];
    case 'changeNumbering':
      return before && after ? before.changeTo(after) : [];
    case 'setComment':
      return [columnComment(table, to)];
    case 'setOnUpdate':
      throw new Error('PostgreSQL has no ON UPDATE for a column');
  }
}

function alter(
  { table, to }: Alteration,
  action: string | readonly [string, string | undefined],
  ...risks: Risk[]
): PlannedStep {
  const [main, more] = typeof action === 'string' ? [action] : action;
  return alterTable(table, [`ALTER COLUMN ${quoteName(to.name)} ${main}`, more], ...risks);
}

function convert(conversion: Conversion, change: Alteration, context: RenderContext): PlannedStep[] {
  const { table, from, to } = change;
  const [path, name, type] = [columnPath(table, to), quoteName(to.name), formatType(to.type)];
  const retype = (using: string | undefined, ...risks: Risk[]): PlannedStep =>
    alter(
      change,
      [words(`TYPE ${type}`, collateClause(to)), using && `USING ${using}`],
      ...editRisks({ kind: 'convert', conversion }, change, context),
      ...risks,
      changesMeaning(from, to) && hazards.retyped(path, type),
    );
  const rewrite = hazards.rewrites(displayName(table), to.name);

  if (conversion.kind === 'expression') {
    if (!conversion.staged && !hasSubquery(conversion)) return [retype(castTo(conversion.sql, to.type), rewrite)];
    const steps = [
      ...(conversion.staged ? [] : stage(conversion.sql, to, change)),
      retype(copyOf(to), rewrite),
      alterTable(table, `DROP COLUMN ${copyOf(to)}`),
    ];
    return context.isOnline(table) ? [asOneStep(steps)] : steps;
  }
  if (conversion.kind === 'discard') {
    const value = conversion.value === undefined ? 'NULL' : quoteText(conversion.value);
    const allowNull = conversion.value === undefined && !from.nullable ? [alter(change, 'DROP NOT NULL')] : [];
    return [...allowNull, ...noted(DISCARD_NOTE, [retype(value, rewrite)])];
  }

  const fits = to.type.enum ? conversion.allowed === undefined : widens(from.type, to.type);
  const step = retype(
    to.type.enum && formatType(from.type) === type ? undefined : usingOf(name, from.type, to.type, conversion),
    !fits && hazards.mayNotFit(path, type),
    changesZone(from.type, to.type) && hazards.readInUtc(path, zoneExample(to.name, from.type, to.type)),
    !keepsStorage(from.type, to.type) && rewrite,
  );
  const guards = misfitGuard(table, from, to, conversion);
  const lock = noted('So that no row slips in between the guard and the change.', [
    statement(`LOCK TABLE ${quoteQualified(table)}`),
  ]);
  return [
    ...(guards.length > 0 && !context.isOnline(table) ? lock : []),
    ...guards,
    ...noted(conversion.note, stating(castSettings(from.type, to.type), [step])),
  ];
}

function copyOf({ name }: Column): string {
  return quoteName(interimName(name, 'new', POSTGRES.maxNameLength));
}

function stage(sql: string, goal: Column, { table, rows }: Alteration): PlannedStep[] {
  const update = clauses(`UPDATE ${quoteQualified(table)}`, `SET ${copyOf(goal)} = ${castTo(sql, goal.type)}`);
  return [
    alterTable(table, `ADD COLUMN ${copyOf(goal)} ${formatType(goal.type)}`),
    ...(rows.deferred ? settleChecks() : []),
    ...stating(EVERY_ROW, [statement(update)]),
  ];
}

// They share a transaction then, so nothing is written between filling the copy and taking its values.
function asOneStep(steps: readonly PlannedStep[]): PlannedStep {
  const risks = steps.flatMap((step) => (step.kind === 'sql' ? step.hazards : []));
  const body = ['', 'BEGIN', ...steps.map(({ sql }) => `  ${sql};`), 'END', ''].join('\n');
  return { ...statement(`DO ${quoteBody(body)}`, ...risks), settings: EVERY_ROW };
}

function changesMeaning({ type: from }: Column, { type: to }: Column): boolean {
  if (from.array !== to.array) return true;
  return familyOf(from) !== familyOf(to) && !(isNumeric(from) && isNumeric(to));
}

function forbidNull(filled: boolean, change: Alteration, context: RenderContext): PlannedStep[] {
  const { table, to } = change;
  const path = columnPath(table, to);
  const risks = [!filled && hazards.needsValue(path), !to.default && !to.generation && hazards.omitted(path)];
  if (!context.isOnline(table)) {
    return [
      alter(change, 'SET NOT NULL', ...risks, hazards.scans(displayName(table), `checks ${to.name} for NULLs`, true)),
    ];
  }
  // A validated check spares SET NOT NULL its scan, and validating blocks no writes.
  const check = quoteName(interimName(to.name, 'not_null', POSTGRES.maxNameLength));
  return [
    alterTable(table, `ADD CONSTRAINT ${check} CHECK (${quoteName(to.name)} IS NOT NULL) NOT VALID`, risks[1]),
    alterTable(table, `VALIDATE CONSTRAINT ${check}`, risks[0]),
    alter(change, 'SET NOT NULL'),
    alterTable(table, `DROP CONSTRAINT ${check}`),
  ];
}
