import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { failureOf, log, ONE, setUp } from '../running/helpers';
import { describeEngines, MYSQL_FAMILY } from '../support';

describeEngines(
  'a pasted DELIMITER block',
  (engine) => {
    test('is explained before any step runs, and runs once the advice is taken', async () => {
      const { project, config, logged } = await setUp(engine);
      const procedure = `CREATE PROCEDURE fill() BEGIN ${log(2)}; ${log(3)}; END`;
      project.migration(ONE, { up: [log(1), `DELIMITER //\n${procedure}//\nCALL fill()//\nDELIMITER ;`] });
      expect((await failureOf(migrateUp(config))).message).toMatch(/step 2 .* a command of the mysql client/);
      expect(await logged()).toEqual([]);

      project.migration(ONE, { up: [log(1), `${procedure};\nCALL fill();`] });
      await migrateUp(config);
      expect(await logged()).toEqual([1, 2, 3]);
    });
  },
  MYSQL_FAMILY,
);
