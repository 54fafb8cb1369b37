import { keysOf } from '../../../ingot/keys';
import type { ChangeOf, ColumnEdit } from '../../../plan/change';
import { hazards } from '../../../plan/hazard-texts';
import type { Risk } from './planned-step';
import { columnPath, type RenderContext } from './render-context';

// What changing a column risks on any engine.

export function editRisks(
  edit: ColumnEdit,
  { table, from, to, phase }: ChangeOf<'alterColumn'>,
  context: RenderContext,
): Risk[] {
  const path = columnPath(table, to);
  if (edit.kind === 'dropDefault')
    return [phase === 'define' && !to.default && !to.nullable && !from.nullable && hazards.omitted(path)];
  if (edit.kind !== 'convert') return [];

  const { conversion } = edit;
  const mayMerge =
    conversion.kind === 'cast'
      ? conversion.recollates || /citext/i.test(to.type.name)
      : conversion.kind === 'expression';
  const isUnique = context
    .versionsOf(table)
    .flatMap(keysOf)
    .some(({ unique, columns }) => unique && columns.includes(to.name));
  const collision = mayMerge && isUnique && hazards.violated(`the uniqueness of ${path}`);
  if (conversion.kind !== 'cast') return [hazards.overwritten(path), collision];
  const losesValues = conversion.allowed !== undefined && (from.type.enum ?? from.type.values) !== undefined;
  return [
    collision,
    losesValues && hazards.stillUsed(`a removed value of ${path}`),
    ...conversion.relabel.map(([old, value]) => hazards.renamed(`value ${path}.${old}`, value)),
  ];
}

export function fillRisks({ table, column, fill }: ChangeOf<'fillColumn'>): Risk[] {
  const path = columnPath(table, column);
  return [fill.kind === 'clear' && hazards.cleared(path, fill.value), hazards.updates(path)];
}
