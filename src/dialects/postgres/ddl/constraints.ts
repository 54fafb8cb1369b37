import { displayName } from '../../../ingot/names';
import { describeObject, type ObjectOf } from '../../../ingot/objects';
import type { Deferrable } from '../../../ingot/table';
import type { ChangeOf } from '../../../plan/change';
import { hazards } from '../../../plan/hazard-texts';
import { enclosed, noted, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import type { RenderContext } from '../../shared/ddl/render-context';
import { referentialActions } from '../../shared/ddl/standard-sql';
import { quoteBody, quoteName, quoteNames, quoteQualified } from '../quote';
import { alterTable } from './alter-table';
import { indexStatement } from './indexes';

export type Constraint = ObjectOf<'primaryKey' | 'unique' | 'check' | 'foreignKey'>;

/** In parts, between which a long statement may break. */
export function constraintDefinition(constraint: Constraint): string[] {
  const [first, ...rest] = bodyOf(constraint);
  return [`CONSTRAINT ${quoteName(constraint.definition.name)} ${first}`, ...rest];
}

function bodyOf({ kind, definition }: Constraint): string[] {
  switch (kind) {
    case 'primaryKey':
      return [`PRIMARY KEY (${quoteNames(definition.columns)})`];
    case 'unique':
      return [
        words(
          'UNIQUE',
          definition.nullsNotDistinct && 'NULLS NOT DISTINCT',
          `(${quoteNames(definition.columns)})`,
          deferral(definition),
        ),
      ];
    case 'check':
      return [`CHECK ${enclosed(definition.expression)}`];
    case 'foreignKey': {
      const target = `REFERENCES ${quoteQualified(definition.references)} (${quoteNames(definition.referencedColumns)})`;
      return [
        `FOREIGN KEY (${quoteNames(definition.columns)})`,
        words(target, referentialActions(definition), deferral(definition)),
      ];
    }
  }
}

function deferral({ deferrable }: { readonly deferrable?: Deferrable }): string | undefined {
  return deferrable && (deferrable === 'deferred' ? 'DEFERRABLE INITIALLY DEFERRED' : 'DEFERRABLE');
}

export function addConstraint(
  constraint: Constraint,
  change: ChangeOf<'create'>,
  context: RenderContext,
): PlannedStep[] {
  const { table, kind, definition } = constraint;
  const name = quoteName(definition.name);
  const violation = context.violation(change);
  const [first, ...rest] = constraintDefinition(constraint);
  const add = [`ADD ${first}`, ...rest];

  if (change.unchecked) {
    const validate = `ALTER TABLE ${quoteQualified(table)} VALIDATE CONSTRAINT ${name}`;
    const attempt = `BEGIN\n  ${validate};\nEXCEPTION WHEN foreign_key_violation THEN NULL;\nEND`;
    return noted(
      'What the rows referred to is gone, so the key holds for new rows only, unless the old ones satisfy it too.',
      [alterTable(table, [...add, 'NOT VALID']), statement(`DO ${quoteBody(attempt)}`)],
    );
  }
  if (!context.isOnline(table)) {
    const purpose = `${kind === 'check' || kind === 'foreignKey' ? 'validates' : 'builds'} ${describeObject(constraint)}`;
    return [alterTable(table, add, violation, hazards.scans(displayName(table), purpose, true))];
  }
  if (kind === 'check' || kind === 'foreignKey') {
    return [alterTable(table, [...add, 'NOT VALID']), alterTable(table, `VALIDATE CONSTRAINT ${name}`, violation)];
  }
  const parts = definition.columns.map((column) => ({ column }));
  const unique = kind === 'unique' ? definition : undefined;
  const index = { name: definition.name, parts, unique: true, nullsNotDistinct: unique?.nullsNotDistinct } as const;
  return [
    statement(indexStatement(table, index, true), violation),
    alterTable(
      table,
      words(
        `ADD CONSTRAINT ${name}`,
        unique ? 'UNIQUE' : 'PRIMARY KEY',
        `USING INDEX ${name}`,
        unique && deferral(unique),
      ),
    ),
  ];
}
