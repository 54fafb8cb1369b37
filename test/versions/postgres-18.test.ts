import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { pullEntities } from '../../src/pull/pull-entities';
import { Trial } from '../changes/trial';
import { expectExact, projectWith, pull, pulled } from '../pull/helpers';
import { createDatabase } from '../support';
import { col, int, required, table } from '../support/source';
import { describePostgresIf, findingsOf, IS_18 } from './helpers';

const describe18 = await describePostgresIf(IS_18);

const FEATURES = [
  'CREATE EXTENSION btree_gist',
  `CREATE TABLE items (id integer CONSTRAINT id_needed NOT NULL PRIMARY KEY, n integer CONSTRAINT needed NOT NULL,
     twice integer NOT NULL GENERATED ALWAYS AS (n * 2) VIRTUAL, late integer, own integer NOT NULL NO INHERIT,
     CONSTRAINT soft CHECK (n > 1) NOT ENFORCED)`,
  `COMMENT ON CONSTRAINT needed ON items IS 'why'`,
  `COMMENT ON CONSTRAINT items_twice_not_null ON items IS 'how'`,
  'ALTER TABLE items ADD NOT NULL late NOT VALID',
  'CREATE TABLE rooms (id integer, during daterange, PRIMARY KEY (id, during WITHOUT OVERLAPS))',
  `CREATE TABLE bookings (room integer, during daterange, item integer REFERENCES items NOT ENFORCED,
     FOREIGN KEY (room, PERIOD during) REFERENCES rooms (id, PERIOD during))`,
  'CREATE TABLE parts (a integer CONSTRAINT a_needed NOT NULL, b integer) PARTITION BY RANGE (a)',
  'CREATE TABLE low_parts PARTITION OF parts FOR VALUES FROM (0) TO (5)',
  'ALTER TABLE parts ADD CONSTRAINT b_needed NOT NULL b NOT VALID',
  'CREATE DOMAIN amount AS integer CONSTRAINT given NOT NULL',
  `COMMENT ON CONSTRAINT given ON DOMAIN amount IS 'always'`,
];

const NOT_NULLS = `SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid), obj_description(oid, 'pg_constraint')
  FROM pg_constraint WHERE contype = 'n' AND connamespace = 'public'::regnamespace AND conname !~ '^orm_' ORDER BY 1, 2`;

const errors = async (project) => (await findingsOf(project)).filter((finding) => finding.startsWith('error'));

describe18('the constraints and columns of PostgreSQL 18', () => {
  test('are adopted and built again, and each change to them is drift', async () => {
    const project = await pulled('postgres', FEATURES);
    expect((await pull(project)).fileChanges).toEqual([]);
    await expectExact(project);
    expect(await findingsOf(project)).toEqual([]);
    const copy = await createDatabase('postgres');
    await migrateUp(await project.config({ url: copy.url }));
    expect(await copy.query(NOT_NULLS)).toEqual(await project.db.query(NOT_NULLS));

    await project.db.run(
      'ALTER TABLE items RENAME CONSTRAINT id_needed TO items_id_not_null',
      'ALTER TABLE items ALTER CONSTRAINT items_own_not_null INHERIT',
      'ALTER TABLE items VALIDATE CONSTRAINT items_late_not_null',
      'ALTER TABLE bookings ALTER CONSTRAINT bookings_item_fkey ENFORCED',
    );
    const found = (await errors(project)).join('\n');
    for (const subject of ['id_needed', 'items_own_not_null', 'items.late', 'bookings_item_fkey'])
      expect(found).toContain(subject);
  });

  test('are built again across inheritance', async () => {
    await expectExact(
      await pulled('postgres', [
        `CREATE TABLE things (a integer CONSTRAINT needed NOT NULL, b integer NOT NULL NO INHERIT, c integer,
           CONSTRAINT soft CHECK (a > 1) NOT ENFORCED)`,
        'CREATE TABLE boxes () INHERITS (things)',
        'ALTER TABLE things ADD NOT NULL c NOT VALID',
      ]),
    );
  });

  test('an unvalidated NOT NULL is drift, and a name alone is not', async () => {
    const columns = ['a', 'b', 'c'].map((name) => col(name, int(required)));
    const { project, db } = await Trial.of(await createDatabase('postgres'), table('items', columns));
    await db.run(
      'ALTER TABLE items RENAME CONSTRAINT items_a_not_null TO needed',
      'ALTER TABLE items RENAME CONSTRAINT items_b_not_null TO items_former_not_null',
    );
    expect(await findingsOf(project)).toEqual([expect.stringMatching(/^notice: .*name of constraint needed on items/)]);
    await db.run('ALTER TABLE items ALTER c DROP NOT NULL', 'ALTER TABLE items ADD NOT NULL c NOT VALID');
    expect(await errors(project)).toContainEqual(expect.stringContaining('column items.c differs'));
  });

  test('a pull lists a name that a rename may have left behind', async () => {
    const project = await projectWith('postgres', [
      'CREATE TABLE old (n integer NOT NULL)',
      'ALTER TABLE old RENAME TO items',
    ]);
    const { notPulled } = await pullEntities(await project.config());
    expect(notPulled).toEqual([{ message: expect.stringContaining('name of constraint old_n_not_null on items') }]);
  });
});
