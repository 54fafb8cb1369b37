import type { Column } from '../../../../ingot/column';
import { displayName, interimName } from '../../../../ingot/names';
import type { Table } from '../../../../ingot/table';
import type { Cast, ChangeOf, ColumnEdit } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { editRisks } from '../../../shared/ddl/column-risks';
import { noted, statement, stating, type PlannedStep, type Risk } from '../../../shared/ddl/planned-step';
import { columnPath, RenderContext } from '../../../shared/ddl/render-context';
import { DISCARD_NOTE, relabelCase, relabelRounds } from '../../../shared/ddl/standard-sql';
import { MYSQL } from '../../capabilities';
import { alterTable, lockNone } from '../../ddl/alter-table';
import { quoteName, quoteText } from '../../quote';
import { formatType } from '../../schema/types';
import { assignmentOf } from './assignments';
import { columnDefinition, literalSql, numberingActions, updateSql } from './ddl';
import { detourOf } from './detours';
import { copyGuards, misfitGuard } from './guards';
import { castSettings, changesZone, zoneExample } from './times';
import { familyOf, isNumeric } from './type-families';
import { keepsStorage, widens } from './widening';

type Alteration = ChangeOf<'alterColumn'>;

/** MODIFY restates the whole column, so one statement makes all the edits. */
export function alterColumn(change: Alteration, context: RenderContext): PlannedStep[] {
  const { table, from, to, edits, key } = change;
  const [conversion] = edits.flatMap((edit) => (edit.kind === 'convert' ? [edit.conversion] : []));
  const risks = edits.flatMap((edit) => [...editRisks(edit, change, context), ...risksOf(edit, change)]);
  const [first] = edits;
  if (first?.kind === 'stage') return evaluate(first.sql, { ...change, to: first.goal }, context);
  if (conversion?.kind === 'expression') {
    const copying = conversion.staged ? [] : evaluate(conversion.sql, change, context);
    return [...copying, ...swap(change, risks, context.versionsOf(table).at(-1))];
  }
  if (from.computed?.stored === false && !to.computed)
    return [...copy(change, quoteName(from.name)), ...swap(change, risks)];
  if (conversion?.kind === 'discard') {
    const value = conversion.value === undefined ? 'NULL' : literalSql(conversion.value, to.type);
    return noted(DISCARD_NOTE, [...copy(change, value), ...swap(change, risks)]);
  }

  const blocks = risks.some((risk) => risk && risk.kind === 'blocks');
  const canRunBeside = !blocks && !from.computed && to.type.name !== 'json' && to.type.name !== 'timestamp';
  const actions = [`MODIFY ${columnDefinition(to)}`, ...(edits.some(isNumbering) ? numberingActions(to, key) : [])];
  const modify = alterTable(table, [...actions, canRunBeside && lockNone(table, context)], ...risks);
  if (!conversion) return [modify];
  return [
    ...(context.isPastGuards ? misfitGuard(table, from, to, conversion) : []),
    ...(conversion.relabel.length > 0 ? relabel(change, conversion) : detour(change, context)),
    ...noted(conversion.note, stating(castSettings(from.type, to.type), [modify])),
  ];
}

function isNumbering({ kind }: ColumnEdit): boolean {
  return kind === 'startNumbering' || kind === 'changeNumbering';
}

function risksOf(edit: ColumnEdit, { table, from, to }: Alteration): Risk[] {
  const path = columnPath(table, to);
  const rewrite = hazards.rewrites(displayName(table), to.name);
  switch (edit.kind) {
    case 'convert': {
      const { conversion } = edit;
      const type = formatType(to.type);
      const changesMeaning = familyOf(from.type) !== familyOf(to.type) && !(isNumeric(from.type) && isNumeric(to.type));
      const common = [
        changesMeaning && hazards.retyped(path, type),
        !(
          conversion.kind === 'cast' &&
          conversion.relabel.length === 0 &&
          !conversion.recollates &&
          keepsStorage(from, to)
        ) && rewrite,
      ];
      if (conversion.kind !== 'cast') return common;
      const fits = to.type.values
        ? conversion.allowed === undefined
        : widens(from.type, to.type) && !(conversion.recollates && (from.charset !== to.charset || !to.charset));
      const zone = changesZone(from.type, to.type) && hazards.readInUtc(path, zoneExample(to.name, from.type));
      return [!fits && hazards.mayNotFit(path, type), zone, ...common];
    }
    case 'forbidNull':
      return [!edit.filled && hazards.needsValue(path), !to.default && hazards.omitted(path)];
    case 'stopComputing':
    case 'startNumbering':
    case 'stopNumbering':
      return [hazards.rewrites(displayName(table))];
    default:
      return [];
  }
}

function detour({ table, from, to, rows }: Alteration, { dialect }: RenderContext): PlannedStep[] {
  const { via, update, note } = detourOf(quoteName(to.name), from.type, to.type, dialect.name === 'mariadb') ?? {};
  // The default of a text may be no number.
  const { default: interim } = familyOf(from.type) === 'text' ? to : from;
  const { name, nullable, comment } = from;
  return noted(note, [
    ...(via
      ? [alterTable(table, [`MODIFY ${columnDefinition({ name, nullable, comment, default: interim, type: via })}`])]
      : []),
    ...(update ? [statement(updateSql(table, name, update.value, rows, update.where))] : []),
  ]);
}

function copyName({ name }: Column): string {
  return interimName(name, 'new', MYSQL.maxNameLength);
}

function evaluate(sql: string, change: Alteration, context: RenderContext): PlannedStep[] {
  const { value, guards } = assignmentOf(sql, change.table, change.to, context);
  return [...guards, ...copy(change, value)];
}

function copy({ table, from, to, rows }: Alteration, value: string): PlannedStep[] {
  const [name, path] = [copyName(to), columnPath(table, to)];
  const { type, charset, collation } = to;
  return [
    alterTable(table, [
      `ADD COLUMN ${columnDefinition({ name, type, charset, collation, nullable: true })} AFTER ${quoteName(from.name)}`,
    ]),
    statement(updateSql(table, name, value, rows), hazards.updates(path), hazards.copied(path)),
  ];
}

// The old column goes in the same statement that puts the copy in its place, so a failure before that loses nothing.
function swap({ table, from, to }: Alteration, risks: readonly Risk[], target?: Table): PlannedStep[] {
  const name = copyName(to);
  return [
    ...(target ? copyGuards(target, to.name, name) : []),
    alterTable(
      table,
      [`DROP COLUMN ${quoteName(from.name)}`, `CHANGE ${quoteName(name)} ${columnDefinition(to)}`],
      ...risks,
    ),
  ];
}

// By way of text: an enum cannot list both names if they differ only in letter case. A swap takes two updates, since a
// unique index is checked row by row.
function relabel({ table, from, to, rows }: Alteration, conversion: Cast): PlannedStep[] {
  const name = quoteName(to.name);
  const rounds = relabelRounds(conversion.relabel);
  const lengths = [...(from.type.values ?? []), ...rounds.flat(2)].map((value) => value.length);
  const isSet = from.type.name === 'set';
  const length = isSet ? lengths.reduce((sum, each) => sum + each + 1, 0) : Math.max(...lengths);
  const text: Column = { ...from, type: { name: 'varchar', length } };
  const updates = rounds.map((round) => {
    const inList = round.reduce(
      (sql, pair) => `REPLACE(${sql}, ${pair.map((value) => quoteText(`,${value},`)).join(', ')})`,
      `CONCAT(',', ${name}, ',')`,
    );
    return statement(
      updateSql(table, to.name, isSet ? `TRIM(BOTH ',' FROM ${inList})` : relabelCase(name, round, quoteText), rows),
    );
  });
  return [alterTable(table, [`MODIFY ${columnDefinition(text)}`]), ...updates];
}
