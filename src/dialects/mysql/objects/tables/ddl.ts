import { displayName } from '../../../../ingot/names';
import { membersBesides, membersOfKind } from '../../../../ingot/objects';
import type { Table, TableHead } from '../../../../ingot/table';
import type { ChangeOf, PlainObject } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import type { DdlOf } from '../../../shared/ddl/object-ddl';
import { block, noted, statement, words, type PlannedStep } from '../../../shared/ddl/planned-step';
import { lossOfTable, renameRisk, RenderContext } from '../../../shared/ddl/render-context';
import { alterTable } from '../../ddl/alter-table';
import { quoteName, quoteText } from '../../quote';
import { collationClauses, columnDefinition } from '../columns/ddl';
import { KEY_KINDS, keyDefinition } from '../constraints/ddl';
import { partitionClause } from '../partitions/ddl';

export const TABLES: DdlOf<'table'> = {
  rename: (change) => [
    statement(
      `RENAME TABLE ${quoteName(change.object.definition.name)} TO ${quoteName(change.to.name)}`,
      renameRisk(change),
    ),
  ],
};

/** `create` makes a member that the statement has no clause for. */
export function createTable(table: Table, create: (member: PlainObject) => PlannedStep[]): PlannedStep[] {
  const { name, columns, engine, rowFormat, comment } = table;
  const keys = KEY_KINDS.flatMap((kind) => membersOfKind(table, kind));
  const [start] = columns.flatMap(({ generation }) => (generation?.kind === 'autoIncrement' && generation.start) || []);
  const sql = words(
    `CREATE TABLE ${quoteName(name)} ${block([...columns.map(columnDefinition), ...keys.map(keyDefinition)])}`,
    engine && `ENGINE = ${engine}`,
    start && `AUTO_INCREMENT = ${start}`,
    collationClauses(table),
    rowFormat && `ROW_FORMAT = ${rowFormat}`,
    comment !== undefined && `COMMENT = ${quoteText(comment)}`,
    partitionClause(table),
  );
  return [statement(sql), ...membersBesides(table, ['column', 'partition', ...KEY_KINDS]).flatMap(create)];
}

export function dropTable({ table }: ChangeOf<'dropTable'>): PlannedStep[] {
  return [statement(`DROP TABLE ${quoteName(table.name)}`, ...lossOfTable(table))];
}

/** A new collation is only the default for columns. Those that inherit it are converted by changes of their own. */
export function alterOptions({ from, to }: ChangeOf<'alterTable'>, context: RenderContext): PlannedStep[] {
  const recollated = from.charset !== to.charset || from.collation !== to.collation;
  const rebuilds = from.engine !== to.engine || from.rowFormat !== to.rowFormat;
  const empties = from.engine !== to.engine && /^(blackhole|memory)$/i.test(to.engine ?? '');
  const options = words(
    from.engine !== to.engine && `ENGINE = ${to.engine ?? 'InnoDB'}`,
    recollated && collationClauses(to),
    from.rowFormat !== to.rowFormat && `ROW_FORMAT = ${to.rowFormat ?? 'DEFAULT'}`,
    from.comment !== to.comment && `COMMENT = ${quoteText(to.comment ?? '')}`,
  );
  return [
    ...(options
      ? [
          alterTable(
            to,
            [options],
            empties && hazards.lostData(`the storage of table ${displayName(to)}`),
            rebuilds && hazards.rewrites(displayName(to)),
          ),
        ]
      : []),
    ...(recollated && !collationClauses(to) ? inheritCollation(to, context) : []),
  ];
}

function inheritCollation(table: TableHead, { dialect }: RenderContext): PlannedStep[] {
  const head = `ALTER TABLE ${quoteName(table.name)} COLLATE `;
  const sql = `CONCAT(${quoteText(head)}, @@collation_database)`;
  const steps =
    dialect.name === 'mariadb'
      ? [`EXECUTE IMMEDIATE ${sql}`]
      : [`SET @recollate = ${sql}`, 'PREPARE recollate FROM @recollate', 'EXECUTE recollate'];
  return noted(
    "Back to the database's collation, whichever that is here.",
    steps.map((each) => statement(each)),
  );
}
