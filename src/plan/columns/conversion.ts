import { valuesOf } from '../../ingot/enums';
import { same } from '../../ingot/equality';
import { namedBy } from '../../ingot/user-types';
import type { Conversion } from '../change';
import type { Comparison } from '../comparison';
import type { ColumnPair, Matched, TablePair } from '../pairing/pairs';
import { mustBeStaged } from './staging';

/** How the column's values are converted, unless they stay as they are. */
export function conversionOf(
  pair: Matched<ColumnPair>,
  table: Matched<TablePair>,
  comparison: Comparison,
): Conversion | undefined {
  const { from, to, conversion, relabel, note } = pair;
  const { renames, rules, before, after, reversing } = comparison;
  if (conversion?.kind === 'expression' && mustBeStaged(pair, comparison)) return { ...conversion, staged: true };
  if (conversion) return conversion;
  const type = from.type.enum ? { ...from.type, enum: renames.enum(from.type.enum) } : from.type;
  const tableIsRecollated = table.from.charset !== table.to.charset || table.from.collation !== table.to.collation;
  const inheritsAnother = tableIsRecollated && !to.charset && !to.collation && rules.isText(to.type);
  const swapsInlineValues = relabel !== undefined && type.values !== undefined;
  const recollates = from.charset !== to.charset || from.collation !== to.collation || inheritsAnother;
  if (same(type, to.type) && !recollates && !swapsInlineValues) return undefined;

  const [olds, news] = [valuesOf(from.type, before.ingot), valuesOf(to.type, after.ingot)];
  const taken = new Set(relabel?.values());
  const surviving = olds?.filter((value) => relabel?.has(value) || (news?.includes(value) && !taken.has(value)));
  const allowed = !news || (olds && surviving?.length === olds.length) ? undefined : (surviving ?? news);
  const byFields = namedBy(from.type, before.ingot.composites) && namedBy(to.type, after.ingot.composites) && true;
  return { kind: 'cast', relabel: [...(relabel ?? [])], allowed, byFields, recollates, undoes: reversing, note };
}
