import type { QualifiedName } from '../../../ingot/ingot';
import type { ChangeOf } from '../../../plan/change';
import { clauses, statement, type PlannedStep, type Risk } from '../../shared/ddl/planned-step';
import { quoteBody, quoteName, quoteQualified, quoteText } from '../quote';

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
export function relocate(keyword: string, { object, to }: ChangeOf<'rename'>): string[] {
  const from: QualifiedName = object.definition;
  const move = setSchema(`${keyword} ${quoteQualified(from)}`, to.schema);
  const moved = { schema: to.schema, name: from.name };
  return [
    ...(from.schema === to.schema ? [] : [to.schema === undefined ? `DO ${quoteBody(`BEGIN ${move}; END`)}` : move]),
    ...(from.name === to.name ? [] : [`ALTER ${keyword} ${quoteQualified(moved)} RENAME TO ${quoteName(to.name)}`]),
  ];
}

/** An expression for a schema's quoted name. Which one is the default shows only when the migration runs. */
export function schemaText(schema: string | undefined): string {
  return schema === undefined ? 'quote_ident(current_schema())' : quoteText(quoteName(schema));
}

/** `object` is a keyword and a quoted name. For the default schema, the statement can only stand in a block. */
export function setSchema(object: string, schema: string | undefined): string {
  const start = `ALTER ${object} SET SCHEMA `;
  return schema === undefined ? `EXECUTE ${quoteText(start)} || ${schemaText(schema)}` : start + quoteName(schema);
}
