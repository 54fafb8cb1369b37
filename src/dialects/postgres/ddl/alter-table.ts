import type { QualifiedName } from '../../../ingot/ingot';
import type { ChangeOf } from '../../../plan/change';
import { clauses, statement, type PlannedStep, type Risk } from '../../shared/ddl/planned-step';
import { RenderContext } from '../../shared/ddl/render-context';
import { quoteName, quoteQualified, quoteText } from '../quote';

export function alterTable(
  table: QualifiedName,
  action: string | readonly (string | false | undefined)[],
  ...risks: Risk[]
): PlannedStep {
  return statement(clauses(`ALTER TABLE ${quoteQualified(table)}`, ...[action].flat()), ...risks);
}

export function commentOn(target: string, comment: string | undefined): PlannedStep {
  return statement(clauses(`COMMENT ON ${target}`, `IS ${comment === undefined ? 'NULL' : quoteText(comment)}`));
}

/** A move to another schema, a new name, or both. `keyword` is TABLE or TYPE. */
export function relocate(keyword: string, { object, to }: ChangeOf<'rename'>, context: RenderContext): string[] {
  const from: QualifiedName = object.definition;
  const moved = { schema: to.schema, name: from.name };
  return [
    ...(from.schema === to.schema
      ? []
      : [`ALTER ${keyword} ${quoteQualified(from)} SET SCHEMA ${quoteName(to.schema ?? context.defaultSchema)}`]),
    ...(from.name === to.name ? [] : [`ALTER ${keyword} ${quoteQualified(moved)} RENAME TO ${quoteName(to.name)}`]),
  ];
}
