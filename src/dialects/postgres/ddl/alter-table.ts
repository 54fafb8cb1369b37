import type { QualifiedName } from '../../../ingot/ingot';
import { clauses, statement, type PlannedStep, type Risk } from '../../shared/ddl/planned-step';
import { quoteQualified, quoteText } from '../quote';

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
