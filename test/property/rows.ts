import { quote, type TestDatabase } from '../support';
import { ROWS, cellsOf, readCell, textOf } from './cells';
import { junctionOf, textLiteral } from './entities';
import { byUid, type Column, type Model, type Table } from './model';

export const sqlName = ({ schema, name }: Table) => [schema, name].filter(Boolean).map(quote).join('.');
const listOf = (columns: Column[]) => columns.map(({ name }) => quote(name)).join(', ');
const endsOf = ({ ends }) => ends.map((end) => `ref_${end}`).join(', ');

export async function insertRows(db: TestDatabase, model: Model): Promise<void> {
  const inserts = [];
  // MySQL stores a quote in an expression as \', and a session without backslash escapes cannot open that table.
  if (db.engine === 'mysql') await db.run(`SET sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES'`);
  for (const table of model.tables) {
    const columns = table.columns.filter(({ computed }) => !computed);
    const rows = expectedRows(table, columns, model).map((row) =>
      row.map((text) => (text === null ? 'NULL' : textLiteral(text))),
    );
    inserts.push(`INSERT INTO ${sqlName(table)} (${listOf(columns)}) VALUES ${rows.map((row) => `(${row})`)}`);
  }
  for (const link of model.links)
    inserts.push(`INSERT INTO ${quote(junctionOf(link, model))} (${endsOf(link)}) VALUES (1, 2)`);
  // Tables may refer to each other in a circle.
  if (db.engine === 'postgres') await db.asAdministrator('SET session_replication_role = replica', ...inserts);
  else await db.run('SET foreign_key_checks = 0', ...inserts);
}

export async function expectRowsAfterUp(db: TestDatabase, before: Model, after: Model): Promise<void> {
  for (const table of after.tables)
    await expectRows(db, table, table.columns, expectedRows(table, table.columns, after, before));
  await expectLinks(db, after, before);
}

/** Whatever `up` kept is as it was, but that a NULL which it filled stays filled, and an expression is not undone. */
export async function expectRowsAfterDown(db: TestDatabase, before: Model, after: Model): Promise<void> {
  for (const table of before.tables) {
    const later = byUid(after.tables, table.uid);
    if (!later) continue;
    const columns = table.columns.filter((column) => {
      const kept = byUid(later.columns, column.uid);
      const wasFilled = () =>
        cellsOf(column, table, before).at(-1) === null && cellsOf(kept, later, after, before).at(-1) !== null;
      return kept && !kept.computed && !kept.using && !column.computed && !wasFilled();
    });
    await expectRows(db, table, columns, expectedRows(table, columns, before));
  }
  await expectLinks(db, before, after);
}

function expectedRows(table: Table, columns: Column[], model: Model, before?: Model) {
  const texts = columns.map((column) =>
    cellsOf(column, table, model, before).map((cell) => textOf(cell, column, model)),
  );
  return ROWS.slice(0, texts[0].length).map((row) => texts.map((cells) => cells[row - 1]));
}

async function expectRows(db: TestDatabase, table: Table, columns: Column[], expected) {
  const sql = `SELECT ${listOf(columns)} FROM ${sqlName(table)} ORDER BY 1`;
  const rows = (await db.query(sql)).map((row) => row.map((value, position) => readCell(value, columns[position])));
  expect({ sql, rows }).toEqual({ sql, rows: expected });
}

async function expectLinks(db: TestDatabase, model: Model, other: Model) {
  for (const link of model.links.filter(({ uid }) => byUid(other.links, uid))) {
    expect(await db.query(`SELECT ${endsOf(link)} FROM ${quote(junctionOf(link, model))}`)).toEqual([['1', '2']]);
  }
}
