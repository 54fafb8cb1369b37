import { MYSQL_FAMILY, createDatabase, describeEngines } from '../support';
import { col, int, people, required } from './parts';
import { Trial } from './trial';

describeEngines(
  'a migration that resumes',
  (engine) => {
    test('does not round a value that came in after its first guards', async () => {
      const height = (scale) => col('height', { dataType: 'NUMERIC', precision: 10, scale });
      const nick = (charset) => col('nick', { dataType: 'TEXT', charset });
      const trial = await Trial.of(await createDatabase(engine), people(nick('utf8mb4'), height(4)));
      await trial.db.run(`INSERT INTO people (nick) VALUES ('日本')`);
      await trial.generate(people(col('age', int({ ...required, defaultValue: 0 })), nick('latin1'), height(2)));
      await expect(trial.up()).rejects.toThrow(/Incorrect string/);

      await trial.db.run(`UPDATE people SET nick = 'Ada', height = 1.2345`);
      await expect(trial.up()).rejects.toThrow('people.height holds values that do not fit');
      expect(await trial.db.query('SELECT height FROM people')).toEqual([['1.2345']]);
    });
  },
  MYSQL_FAMILY,
);
