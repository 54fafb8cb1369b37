import { displayName } from '../../../../ingot/names';
import { describeObject, type ObjectOf } from '../../../../ingot/objects';
import type { Deferrable } from '../../../../ingot/table';
import { hazards } from '../../../../plan/hazard-texts';
import type { ChangeTo, ObjectDdl } from '../../../shared/ddl/object-ddl';
import { enclosed, noted, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { RenderContext } from '../../../shared/ddl/render-context';
import { referentialActions } from '../../../shared/ddl/standard-sql';
import { alterTable } from '../../ddl/alter-table';
import { quoteBody, quoteName, quoteNames, quoteQualified } from '../../quote';
import { indexStatement } from '../indexes';
import { renameCopies } from '../partitions/ddl';

export const CONSTRAINT_KINDS = ['primaryKey', 'unique', 'check', 'foreignKey'] as const;

export type Constraint = ObjectOf<(typeof CONSTRAINT_KINDS)[number]>;

export const CONSTRAINTS: ObjectDdl<Constraint['kind']> = {
  create: addConstraint,
  drop: ({ object }) => [alterTable(object.table, `DROP CONSTRAINT ${quoteName(object.definition.name)}`)],
  rename: ({ object, to }, context) => [
    alterTable(object.table, `RENAME CONSTRAINT ${quoteName(object.definition.name)} TO ${quoteName(to.name)}`),
    ...(object.kind === 'foreignKey' && context.isPartitioned(object.table)
      ? [renameCopies(object.table, object.definition.name, to.name)]
      : []),
  ],
};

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

function addConstraint(change: ChangeTo<Constraint['kind'], 'create'>, context: RenderContext): PlannedStep[] {
  const constraint: Constraint = change.object;
  const { table, kind, definition } = constraint;
  const name = quoteName(definition.name);
  const violation = context.violation(change);
  const [first, ...rest] = constraintDefinition(constraint);
  const add = [`ADD ${first}`, ...rest];

  // A partitioned table takes no unvalidated foreign key, and no key that is made of an index.
  const canDefer = kind === 'check' || !context.isPartitioned(table);
  if (change.unchecked && canDefer) {
    const validate = `ALTER TABLE ${quoteQualified(table)} VALIDATE CONSTRAINT ${name}`;
    const attempt = `BEGIN\n  ${validate};\nEXCEPTION WHEN foreign_key_violation THEN NULL;\nEND`;
    return noted(
      'What the rows referred to is gone, so the key holds for new rows only, unless the old ones satisfy it too.',
      [alterTable(table, [...add, 'NOT VALID']), statement(`DO ${quoteBody(attempt)}`)],
    );
  }
  if (!context.isOnline(table) || !canDefer) {
    const purpose = `${kind === 'check' || kind === 'foreignKey' ? 'validates' : 'builds'} ${describeObject(constraint)}`;
    return [alterTable(table, add, violation, hazards.scans(displayName(table), purpose, canDefer))];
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
