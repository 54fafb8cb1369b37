import { MYSQL_FAMILY, createDatabase, describeEngines } from '../support';
import { col, people } from './parts';
import { Trial } from './trial';

describeEngines(
  'a migration that resumes',
  (engine) => {
    test('does not round a value that came in after its first guards', async () => {
      const schema = (dataType, scale) =>
        people(
          col('rank', { dataType: 'INTEGER', comment: dataType }),
          col('age', { dataType }),
          col('height', { dataType: 'NUMERIC', precision: 10, scale }),
        );
      const trial = await Trial.of(await createDatabase(engine), schema('BIGINT', 4));
      await trial.db.run('INSERT INTO people (age) VALUES (70000)');
      await trial.generate(schema('SMALLINT', 2));
      await expect(trial.up()).rejects.toThrow(/out of range/i);

      await trial.db.run('UPDATE people SET age = 36, height = 1.2345');
      await expect(trial.up()).rejects.toThrow('people.height holds values that do not fit');
      expect(await trial.db.query('SELECT height FROM people')).toEqual([['1.2345']]);
    });
  },
  MYSQL_FAMILY,
);
