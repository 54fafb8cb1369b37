import type { IndexPart } from '../../../ingot/table';
import type { Annotation } from '../../annotations';
import type { IndexColumn, IndexSettings } from '../../decorators/table-options';
import type { IndexDraft } from '../../draft';
import type { Report } from '../../report';
import { describeOrigin, readOptions } from '../options';
import { INDEX, INDEX_COLUMN } from './shapes';
import { conditionOf, flag, textOf, upper } from './values';

const METHOD_FLAGS = ['isHash', 'isGin', 'isGist', 'isSpgist', 'isBrin', 'isFulltext', 'isSpatial'] as const;

/** `column` is the one that the decorator is on, if any. */
export function draftIndex(origin: Annotation, column: string | undefined, report: Report): IndexDraft | undefined {
  const refuse = (fault: string): undefined => report.error(origin, `${describeOrigin(origin)} ${fault}`);
  const settings = readOptions<IndexSettings>(origin.args[0], INDEX, origin, report);
  if (!settings) return undefined;
  const { indexName: name, columns = column === undefined ? [] : [column], options = {} } = settings;
  if (columns.length === 0) return refuse('needs `columns`, or to be on a column.');
  const parts = columns.flatMap((each) =>
    typeof each === 'string' ? { column: each } : (partOf(each, origin, report) ?? []),
  );
  const methods = METHOD_FLAGS.filter((each) => options[each]).map((each) => each.slice(2).toLowerCase());
  if (options.method) methods.push(options.method);
  if (methods.length > 1) return refuse(`asks for more than one kind of index: ${methods.join(', ')}.`);
  if (parts.length < columns.length) return undefined;
  return {
    origin,
    name,
    parts,
    unique: flag(options.isUnique),
    nullsNotDistinct: flag(options.nullsNotDistinct),
    method: methods[0],
    where: options.condition && conditionOf(options.condition),
    include: options.included,
    storage: options.storage,
    comment: options.comment,
  };
}

function partOf(written: unknown, origin: Annotation, report: Report): IndexPart | undefined {
  const part = readOptions<IndexColumn>(written, INDEX_COLUMN, origin, report);
  if (!part) return undefined;
  const { name, expression, order = 'ASC', nulls, length, opclass, collation } = part;
  if ((name === undefined) === (expression === undefined)) {
    return report.error(
      origin,
      `${describeOrigin(origin)} needs either a name or an expression for each of its columns.`,
    );
  }
  const descending = flag(upper(order) === 'DESC');
  return {
    column: name,
    expression: textOf(expression),
    descending,
    nulls: nulls && upper(nulls),
    length,
    opclass,
    collation,
  };
}
