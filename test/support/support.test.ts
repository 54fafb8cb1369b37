import { createDatabase, describeEngines, expectSameRows } from '.';

describeEngines('the judge of the other tests', (engine) => {
  test('sees a change of the schema, and one of the rows', async () => {
    const db = await createDatabase(engine);
    await db.run('CREATE TABLE people (name varchar(5))', `INSERT INTO people VALUES ('Ada')`);
    const before = { catalog: await db.catalog(), rows: await db.rows() };
    expect(before.rows.get('people').rows).toEqual([{ name: 'Ada' }]);

    await db.run(`ALTER TABLE people ALTER COLUMN name SET DEFAULT 'x'`, `UPDATE people SET name = 'Eve'`);
    const rows = await db.rows();
    expect(await db.catalog()).not.toEqual(before.catalog);
    expect(() => expectSameRows(rows, before.rows)).toThrow(/Eve/);
  });
});
