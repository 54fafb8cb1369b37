import { same } from '../../../../ingot/equality';
import { displayName } from '../../../../ingot/names';
import type { ObjectOf } from '../../../../ingot/objects';
import type { Table } from '../../../../ingot/table';
import { hazards } from '../../../../plan/hazard-texts';
import type { ChangeTo, ObjectDdl } from '../../../shared/ddl/object-ddl';
import { enclosed, noted, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { RenderContext } from '../../../shared/ddl/render-context';
import { referentialActions } from '../../../shared/ddl/standard-sql';
import { addKey, alterTable } from '../../ddl/alter-table';
import { quoteName, quoteNames } from '../../quote';
import { indexDefinition } from '../indexes';

type ConstraintKind = 'primaryKey' | 'unique' | 'check' | 'foreignKey';

/** Whatever is a clause of CREATE TABLE and ALTER TABLE here, which indexes are too. */
export const KEY_KINDS = ['primaryKey', 'unique', 'index', 'check', 'foreignKey'] as const;

export const CONSTRAINTS: ObjectDdl<ConstraintKind> = {
  create: addConstraint,
  drop: ({ object }, context) => [
    dropConstraint(object),
    ...(object.kind === 'foreignKey' ? keepIndexName(object, context) : []),
  ],
};

export function keyDefinition({ kind, definition }: ObjectOf<(typeof KEY_KINDS)[number]>): string {
  const name = quoteName(definition.name);
  switch (kind) {
    case 'primaryKey':
      return `PRIMARY KEY (${quoteNames(definition.columns)})`;
    case 'unique':
      return `UNIQUE INDEX ${name} (${quoteNames(definition.columns)})`;
    case 'index':
      return indexDefinition(definition);
    case 'check':
      return `CONSTRAINT ${name} CHECK ${enclosed(definition.expression)}`;
    case 'foreignKey': {
      const { schema, name: table } = definition.references;
      const target = `${schema === undefined ? '' : `${quoteName(schema)}.`}${quoteName(table)} (${quoteNames(definition.referencedColumns)})`;
      return words(
        `CONSTRAINT ${name} FOREIGN KEY (${quoteNames(definition.columns)}) REFERENCES ${target}`,
        referentialActions(definition),
      );
    }
  }
}

function addConstraint(change: ChangeTo<ConstraintKind, 'create'>, context: RenderContext): PlannedStep[] {
  const { table, kind } = change.object;
  const clause = keyDefinition(change.object);
  if (!change.unchecked) return [addKey(change, clause, kind === 'check' || kind === 'foreignKey', context)];
  return noted('What the rows referred to is gone, so the key holds for new rows only.', [
    statement('SET foreign_key_checks = 0'),
    alterTable(table, [`ADD ${clause}`]),
    statement('SET foreign_key_checks = 1'),
  ]);
}

function dropConstraint({ table, kind, definition }: ObjectOf<ConstraintKind>): PlannedStep {
  const name = quoteName(definition.name);
  switch (kind) {
    case 'primaryKey':
      return alterTable(table, ['DROP PRIMARY KEY'], hazards.rewrites(displayName(table)));
    case 'unique':
      // No `LOCK=NONE`: in a table without a primary key, it may be what holds the rows.
      return alterTable(table, [`DROP INDEX ${name}`]);
    case 'check':
      return alterTable(table, [`DROP CONSTRAINT ${name}`]);
    case 'foreignKey':
      return alterTable(table, [`DROP FOREIGN KEY ${name}`]);
  }
}

/**
 * For a foreign key without a name, the server makes an index that is called after its first column, and replaces that
 * one when another key is added there. Renaming it, even to the same name, makes it an ordinary index.
 */
function keepIndexName({ table, definition }: ObjectOf<'foreignKey'>, context: RenderContext): PlannedStep[] {
  const versions = context.versionsOf(table);
  const backing = ({ indexes, foreignKeys }: Table): string[] =>
    indexes
      .filter(
        ({ unique, parts }) =>
          !unique &&
          foreignKeys.some(({ columns }) =>
            same(
              columns,
              parts.map(({ column }) => column),
            ),
          ),
      )
      .map(({ name }) => name);
  const name = versions
    .flatMap(backing)
    .find((each) => [each, each.replace(/_\d+$/, '')].includes(definition.columns[0] ?? ''));
  if (name === undefined || !versions.every((version) => backing(version).includes(name))) return [];
  return noted('So that the next foreign key does not replace this index.', [
    alterTable(table, [`RENAME INDEX ${quoteName(name)} TO ${quoteName(name)}`]),
  ]);
}
