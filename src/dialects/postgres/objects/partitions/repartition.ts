import { equivalent } from '../../../../ingot/equality';
import type { QualifiedName } from '../../../../ingot/ingot';
import { displayName } from '../../../../ingot/names';
import { isDefault, partitionTree, type Partition } from '../../../../ingot/partitions';
import type { ChangeOf } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { isMatched, type Matched, type PartitionPair } from '../../../../plan/pairing/pairs';
import { homelessRows } from '../../../shared/ddl/partitions';
import { noted, statement, stating, type PlannedStep } from '../../../shared/ddl/planned-step';
import { commentOn } from '../../ddl/alter-table';
import { quoteBody, quoteQualified, quoteText } from '../../quote';
import { EVERY_ROW } from '../../settings';
import { alterStorage } from '../tables/storage';
import { boundsClause, createPartition, parentOf } from './ddl';

type Repartition = ChangeOf<'repartition'>;

export function repartition(change: Repartition): PlannedStep[] {
  const { table, to, pairs } = change;
  const staying = pairs.filter(isMatched);
  const added = partitionTree(to).filter((each) => !staying.some((pair) => pair.to === each));
  const creations = added.flatMap((partition) => createPartition(partition, parentOf(partition, table, to)));
  const dissolved = pairs.flatMap((pair) => (pair.from && !pair.to ? pair.from : []));
  const rebounded = staying.filter(({ from, to }) => !equivalent(placeOf(from), placeOf(to), 'standard'));
  const gainsBounds = (parent: string | undefined): boolean =>
    [...added, ...rebounded.map((pair) => pair.to)].some((each) => each.parent === parent);
  // The default comes last, since what it may hold depends on all the others.
  const reattached = staying
    .filter((pair) => rebounded.includes(pair) || (isDefault(pair.to) && gainsBounds(pair.to.parent)))
    .sort((left, right) => Number(isDefault(left.to)) - Number(isDefault(right.to)));
  const mayFail =
    rebounded.length + dissolved.length > 0 && !to.partitions?.some((each) => isDefault(each) && !each.parent);
  return [
    ...(reattached.length + dissolved.length === 0
      ? creations
      : movingRows(change, { reattached, dissolved, creations, mayFail })),
    ...staying.flatMap(({ from, to }) => [
      ...alterStorage(to, from.storage, to.storage),
      ...(from.comment === to.comment ? [] : [commentOn(`TABLE ${quoteQualified(to)}`, to.comment)]),
    ]),
  ];
}

function placeOf({ parent, bounds }: Partition): unknown {
  return { parent, bounds };
}

interface Moves {
  readonly reattached: readonly Matched<PartitionPair>[];
  readonly dissolved: readonly Partition[];
  readonly creations: readonly PlannedStep[];
  readonly mayFail: boolean;
}

/**
 * One block, so that no write meets a table that lacks a partition. The server says which rows new bounds leave out:
 * they are those that an empty partition with these bounds would refuse.
 */
function movingRows(
  { table, from, to }: Repartition,
  { reattached, dissolved, creations, mayFail }: Moves,
): PlannedStep[] {
  const name = quoteQualified(table);
  const outermost = dissolved.filter(({ parent }) => !dissolved.some((each) => each.name === parent));
  const detach = (partition: Partition): string =>
    `ALTER TABLE ${quoteQualified(parentOf(partition, table, from))} DETACH PARTITION ${quoteQualified(partition)};`;
  const reattach = (partition: Partition): string[] => {
    const [own, parent] = [quoteQualified(partition), quoteQualified(parentOf(partition, table, to))];
    const probe = quoteQualified({ schema: table.schema, name: 'orm_cli_probe' });
    return [
      `CREATE TABLE ${probe} PARTITION OF ${parent} ${boundsClause(partition)};`,
      `fits := coalesce(pg_get_partition_constraintdef(${quoteText(probe)}::regclass), 'true');`,
      `DROP TABLE ${probe};`,
      `EXECUTE format('WITH gone AS (DELETE FROM %s WHERE NOT (%s) RETURNING %s) INSERT INTO orm_cli_moved TABLE gone',`,
      `  ${quoteText(own)}, fits, stored);`,
      `ALTER TABLE ${parent} ATTACH PARTITION ${own} ${boundsClause(partition)};`,
    ];
  };
  const tree = `SELECT relid FROM pg_partition_tree(${quoteText(name)})`;
  const lines = [
    `LOCK TABLE ${name};`,
    'SET CONSTRAINTS ALL IMMEDIATE;',
    // Another branch, a `defineSql` or a later step may have columns that the entities lack here.
    `SELECT string_agg(quote_ident(attname), ', ') INTO stored FROM pg_attribute`,
    `  WHERE attrelid = ${quoteText(name)}::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = '';`,
    `EXECUTE format('CREATE TEMPORARY TABLE orm_cli_moved AS SELECT %s FROM %s LIMIT 0', stored, ${quoteText(name)});`,
    '-- A row that moves is neither deleted nor new, so no foreign key and no trigger may see it.',
    `FOR k IN SELECT conrelid::regclass AS owner, conname, pg_get_constraintdef(oid) AS definition FROM pg_constraint`,
    `  WHERE confrelid IN (${tree}) AND conparentid = 0 LOOP`,
    `  EXECUTE format('ALTER TABLE %s DROP CONSTRAINT %I', k.owner, k.conname);`,
    `  undo := undo || format('ALTER TABLE %s ADD CONSTRAINT %I %s;', k.owner, k.conname, k.definition);`,
    'END LOOP;',
    ...[...outermost, ...reattached.map((pair) => pair.from)].map(detach),
    ...outermost
      .map(quoteQualified)
      .flatMap((own) => [
        `EXECUTE format('INSERT INTO orm_cli_moved SELECT %s FROM %s', stored, ${quoteText(own)});`,
        `DROP TABLE ${own};`,
      ]),
    ...silencing(reattached.map((pair) => pair.to)),
    ...creations.map(({ sql }) => `${sql};`),
    ...reattached.flatMap((pair) => reattach(pair.to)),
    ...silencing([table]),
    `EXECUTE format('INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE TABLE orm_cli_moved', ${quoteText(name)}, stored);`,
    'DROP TABLE orm_cli_moved;',
    'EXECUTE undo;',
  ];
  const body = `DECLARE k record; stored text; fits text; undo text := ''; BEGIN\n  ${lines.join('\n  ')}\nEND`;
  const risks = [mayFail && homelessRows(table), hazards.scans(displayName(table), 'checks and moves its rows', false)];
  return noted(
    `Each row of ${displayName(table)} goes to the partition whose bounds it now fits.`,
    stating(EVERY_ROW, [statement(`DO ${quoteBody(body)}`, ...risks)]),
  );
}

/** Turns off the triggers and rules of these tables and their partitions, until `undo`. */
function silencing(tables: readonly QualifiedName[]): string[] {
  if (tables.length === 0) return [];
  const roots = tables.map((table) => quoteText(quoteQualified(table))).join(', ');
  return [
    `FOR k IN SELECT * FROM (SELECT tgrelid::regclass AS owner, 'TRIGGER ' || quote_ident(tgname) AS what, tgenabled AS mode FROM pg_trigger`,
    `  WHERE NOT tgisinternal OR tgparentid <> 0 AND tgconstraint = 0`,
    `  UNION SELECT ev_class, 'RULE ' || quote_ident(rulename), ev_enabled FROM pg_rewrite) hooks WHERE mode IN ('O', 'A') AND owner IN (`,
    `  SELECT coalesce(relid, root) FROM unnest(ARRAY[${roots}]::regclass[]) root LEFT JOIN pg_partition_tree(root) ON isleaf OR level = 0) LOOP`,
    `  EXECUTE format('ALTER TABLE ONLY %s DISABLE %s', k.owner, k.what);`,
    `  undo := undo || format('ALTER TABLE ONLY %s ENABLE %s %s;', k.owner, CASE k.mode WHEN 'A' THEN 'ALWAYS' END, k.what);`,
    'END LOOP;',
  ];
}
