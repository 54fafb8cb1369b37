import { readFileSync, writeFileSync } from 'node:fs';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createDatabase, createOfflineProject, describeEngines } from '../support';
import { col, holding, people } from './parts';
import { Trial } from './trial';

describeEngines("a date or a time, whatever the account's zone and styles", (engine) => {
  const isPostgres = engine === 'postgres';
  const [UNZONED, ZONED] = ['DATETIME', 'TIMESTAMPTZ'];
  const schema = (dataType) => people(col('x', { dataType }));
  const foreignSettings = isPostgres
    ? `SET TimeZone = 'America/New_York'; SET DateStyle = 'SQL, DMY'; SET IntervalStyle = sql_standard`
    : `SET time_zone = '-05:00'`;
  let db;

  beforeAll(async () => {
    db = await createDatabase(engine);
    await db.run(isPostgres ? `SET TimeZone = 'UTC'` : `SET time_zone = '+00:00'`);
  });

  /** A step of the migration's own stands in for the account's settings, since MySQL has them only server-wide. */
  async function converting(from, to, values) {
    const trial = await Trial.of(db, schema(from));
    await db.run(...holding(...values.map((value) => `'${value}'`)));
    const [file] = (await trial.generate(schema(to))).files;
    const source = readFileSync(file, 'utf8');
    writeFileSync(file, source.replace(/^ +(up|down)\(.*$/gm, `$& m.sql(${JSON.stringify(foreignSettings)});`));
    expect(readFileSync(file, 'utf8')).not.toBe(source);
    return trial;
  }

  const held = async () => (await db.query('SELECT x FROM people ORDER BY id')).flat();
  const utc = (time) => (isPostgres ? `${time}+00` : time);

  const kept = [
    [UNZONED, ZONED, '2024-03-10 02:30:00', utc('2024-03-10 02:30:00')],
    [ZONED, UNZONED, '2024-06-01 12:00:00', '2024-06-01 12:00:00'],
    ['DATE', ZONED, '2024-03-05', utc('2024-03-05 00:00:00')],
    [ZONED, 'TEXT', '2024-03-05 02:00:00', utc('2024-03-05 02:00:00')],
    ['DATE', 'TEXT', '2024-03-05', '2024-03-05'],
    ...(isPostgres
      ? [
          ['TIME', 'TIMETZ', '10:00', '10:00:00+00'],
          ['TIMESTAMP[]', 'TIMESTAMPTZ[]', '{2024-06-01 12:00}', '{"2024-06-01 12:00:00+00"}'],
          ['INTERVAL', 'TEXT', '1 day 02:00', '1 day 02:00:00'],
        ]
      : []),
  ];
  test.each(kept)('goes from %s to %s and back', async (from, to, value, result) => {
    const trial = await converting(from, to, [value]);
    const old = await held();
    await trial.up();
    expect(await held()).toEqual([result]);
    await trial.down();
    expect(await held()).toEqual(old);
  });

  test('is read from ISO text, with its offset', async () => {
    const texts = ['2024-03-05 10:00', '2024-03-05T10:00:00.000Z', '2024-03-05T15:45:00+05:45', '2024-03-05 07:00-03'];
    await (await converting('TEXT', ZONED, texts)).up();
    expect(await held()).toEqual(texts.map(() => utc('2024-03-05 10:00:00')));
  });

  test.each([
    ['DATE', ['05/03/24', '05/03/2024', '24-03-05', 'today']],
    [UNZONED, ['2024-03-01 02:00:00+05:45', 'now', '2024-03-05 10:00:00.1234567']],
    ['TIMESTAMPTZ(0)', ['2024-03-05 10:00 IST', '2024-03-05T10:00:00.5Z']],
    ['TIME', ['10:00+02', 'now']],
  ])('is not guessed or cut from text to %s', async (to, texts) => {
    const trial = await converting('TEXT', to, ['']);
    for (const text of texts) {
      await db.run(`UPDATE people SET x = '${text}'`);
      await expect(trial.up()).rejects.toThrow(/do not fit.*--using/);
      expect(await held()).toEqual([text]);
    }
  });

  test('says that it reads UTC, and names an expression that reads another zone', async () => {
    const project = createOfflineProject(engine);
    const config = await project.config();
    project.entities(schema(UNZONED));
    await createMigration(config);
    project.entities(schema(ZONED));
    const { safer } = (await createMigration(config)).hazards.find(({ message }) => message.includes('UTC'));

    const trial = await Trial.of(db, schema(UNZONED));
    await db.run(...holding(`'2024-01-05 10:00'`));
    await trial.generate(schema(ZONED), { answers: { using: [/--using "(.*)"/.exec(safer)[1]] } });
    await trial.up();
    expect(await held()).toEqual([utc('2024-01-05 09:00:00')]);
  });
});
