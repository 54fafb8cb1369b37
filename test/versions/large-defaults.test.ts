import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { pulled, expectExact } from '../pull/helpers';
import { createDatabase, describeEngines, MYSQL_FAMILY } from '../support';
import { findingsOf } from './helpers';

// The catalog of MySQL 8.0.19 shows none of these.
const NOTES = `CREATE TABLE notes (blank text NOT NULL DEFAULT (''), awkward longtext DEFAULT ('(é) DEFAULT (') COMMENT 'x)',
  joined text DEFAULT (concat('a', 'b')), bytes blob DEFAULT (0x00ff), nothing text)`;

describeEngines(
  'the default of a text or blob',
  (engine) => {
    test('is pulled, built again, and compared', async () => {
      const project = await pulled(engine, [NOTES]);
      await expectExact(project);
      expect((await findingsOf(project)).filter((finding) => finding.startsWith('error'))).toEqual([]);

      const copy = await createDatabase(engine);
      await migrateUp(await project.config({ url: copy.url }));
      await copy.run('INSERT INTO notes () VALUES ()');
      expect(await copy.query('SELECT blank, awkward, joined, hex(bytes), nothing FROM notes')).toEqual([
        ['', '(é) DEFAULT (', 'ab', '00FF', null],
      ]);

      await project.db.run(
        `ALTER TABLE notes MODIFY blank text NOT NULL DEFAULT ('x'), MODIFY nothing text DEFAULT ('')`,
      );
      expect((await findingsOf(project)).filter((finding) => finding.startsWith('error'))).toEqual([
        expect.stringContaining('column notes.blank differs'),
        expect.stringContaining('column notes.nothing differs'),
      ]);
    });
  },
  MYSQL_FAMILY,
);
