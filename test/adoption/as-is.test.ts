import { cpSync } from 'node:fs';
import { baseline } from '../../src/check/baseline';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { pullEntities } from '../../src/pull/pull-entities';
import { git } from '../check/helpers';
import { createDatabase, describeEngines, POSTGRES } from '../support';
import {
  adopted,
  declare,
  deleteLine,
  deploy,
  findings,
  grownByHand,
  rebuilt,
  REVIEW,
  shop,
  unadopted,
} from './helpers';

const remaining = async (config) => parseInt((await findings(config))[0].message);
const sqlOf = ({ up }) => up.map(({ sql }) => sql).join('\n');
const DEPTH = `@Column('int', { nullable: true }) depth: number;`;

describeEngines('a database as it is', (engine) => {
  it('is changed in nothing, and a new one equals it', async () => {
    const { project, config } = await unadopted(engine);
    const original = await project.db.catalog();
    const { knownDifferences } = await baseline(config, { asIs: true });
    expect(await project.db.catalog()).toEqual(original);
    expect(project.read(REVIEW).match(/^\w.*/gm)).toHaveLength(knownDifferences);
    expect(project.read(REVIEW)).toMatch(
      /^column:shelves.label {2}# database: varchar\(50\).*entities: varchar\(20\)/m,
    );
    expect(await findings(config, { db: true })).toMatchObject([
      { code: 'known-differences', severity: 'notice', message: expect.stringContaining(`${knownDifferences} known`) },
    ]);
    expect(await createMigration(config)).toMatchObject({ status: 'no-change' });
    expect(await pullEntities(config)).toMatchObject({ fileChanges: [], notPulled: [] });
    project.remove(REVIEW);
    expect(await pullEntities(config)).toMatchObject({ fileChanges: [], notPulled: [] });
    expect(await (await rebuilt(engine, config)).catalog()).toEqual(original);
  });

  it('carries what stands through renames, under the names that it has', async () => {
    const view = 'CREATE VIEW labels AS SELECT s.label FROM shelves s JOIN jars ON jars.shelf_id = s.id';
    const { project, config } = await adopted(engine, [
      ...grownByHand(engine),
      view,
      'ALTER TABLE shelves ADD above int, ADD FOREIGN KEY (above) REFERENCES shelves (id)',
    ]);
    const [count, original] = [await remaining(config), await project.db.catalog()];
    declare(project, shop({ table: 'racks' }));
    await createMigration(config);
    declare(project, shop({ table: 'racks', label: `'varchar', { length: 20, name: 'title' }` }));
    expect(sqlOf(await createMigration(config, { amend: true }))).not.toMatch(
      /stands_on|by_label|pkey|audit|varchar\(20\)/,
    );
    await deploy(config);
    expect(await remaining(config)).toBe(count);

    const long = 'x'.repeat(45);
    await project.db.run(`INSERT INTO racks (id, title) VALUES (1, '${long}')`, 'INSERT INTO jars VALUES (1, 1)');
    expect(await project.db.query('SELECT aisle, label FROM racks, labels')).toEqual([[long, long]]);
    expect(await (await rebuilt(engine, config)).catalog()).toEqual(await project.db.catalog());
    await migrateDown(config, { steps: 1 });
    expect(await project.db.catalog()).toEqual(original);
  });

  it("starts an edit from the database's side, and ends that difference for good", async () => {
    const { project, config } = await adopted(engine);
    const count = await remaining(config);
    declare(project, shop({ label: `'varchar', { length: 30 }`, relation: `{ onDelete: 'SET NULL' }` }));
    const created = await deploy(config);
    expect(created.hazards.map(({ kind }) => kind)).toContain('may-fail');
    expect((await project.db.catalog()).join()).not.toMatch(/CASCADE/);
    // On MySQL, the index behind the foreign key is a third.
    expect(await remaining(config)).toBe(count - (engine === 'postgres' ? 2 : 3));

    declare(project, shop({ relation: `{ onDelete: 'SET NULL' }` }));
    expect(sqlOf(await createMigration(config))).toMatch(/varchar\(20\)/i);
  });

  it('keeps a trigger that needs a column which is going', async () => {
    const { project, config } = await adopted(engine, [
      ...grownByHand(engine),
      ...(engine === 'postgres'
        ? ['CREATE TRIGGER moves BEFORE UPDATE OF id, label ON shelves FOR EACH ROW EXECUTE FUNCTION place()']
        : []),
    ]);
    declare(project, shop().replace('label: string', 'title: string'));
    await expect(createMigration(config)).rejects.toMatchObject({ hint: expect.stringContaining('--rename') });
    declare(project, shop({ label: '' }));
    await expect(createMigration(config, { answers: { drop: ['shelves.label'] } })).rejects.toThrow(
      /trigger shelves.\w+ needs column shelves.label/,
    );
  });

  it("keeps what a table's first entity does not declare, until the table's line is deleted", async () => {
    const lids = `@Entity('lids') export class Lid { @PrimaryColumn('int') id: number; }`;
    const { project, config } = await adopted(engine, grownByHand(engine), lids);
    const aisle = `@Column('varchar', { length: 50, nullable: true }) aisle: string; ${DEPTH}`;
    declare(project, shop({ label: `'varchar', { length: 50 }`, more: aisle }) + lids);
    await deploy(config);
    const catalog = await project.db.catalog();
    expect(catalog.join()).toMatch(/by_label/);
    expect(catalog.join()).toMatch(/places/);
    expect(catalog.join()).not.toMatch(/stands_on.*CASCADE/);
    expect(await (await rebuilt(engine, config)).catalog()).toEqual(catalog);

    deleteLine(project, 'table:shelves');
    await deploy(config);
    expect((await project.db.catalog()).join()).not.toMatch(/by_label|places/);
  });

  it('keeps a view whose parameter is computed from the clock', async () => {
    const fresh = `@Entity('jams') export class Jam { @PrimaryColumn('int') id: number; @Column('date') made: string; }
      @ViewEntity({ name: 'fresh', expression: (source) => source.createQueryBuilder().select('j.id', 'id').from(Jam, 'j')
        .where('j.made > :since', { since: new Date(Date.now() - 30 * 86400000) }) }) export class Fresh {}`;
    const { project, config } = await unadopted(engine, ['SELECT 1'], fresh);
    await deploy(config);
    await project.db.run(`INSERT INTO jams VALUES (1, CURRENT_DATE), (2, '2002-01-01')`);
    expect(await project.db.query('SELECT id FROM fresh')).toEqual([['1']]);
  });

  it('is adopted up to the baseline after later migrations, which then run', async () => {
    const { project, config } = await adopted(engine);
    declare(project, shop({ more: DEPTH }));
    const { id } = await deploy(config);
    const other = await createDatabase(engine);
    await other.run(...grownByHand(engine));
    const there = { ...config, url: other.url };
    expect(await baseline(there)).toMatchObject({
      ok: true,
      marked: [expect.stringMatching(/_initial$/)],
      pending: [id],
    });
    await migrateUp(there);
    expect(await other.catalog()).toEqual(await project.db.catalog());

    await other.run('ALTER TABLE shelves DROP COLUMN depth');
    expect(await baseline(there)).toMatchObject({ ok: false, findings: [{ migration: id }] });
  });
});

describeEngines(
  'known differences',
  (engine) => {
    it('are paid off by two branches, which merge', async () => {
      const { project, config } = await adopted(engine);
      const count = await remaining(config);
      const commit = () => [git(project, 'add', '.'), git(project, 'commit', '-m', 'work')];
      git(project, 'init', '-b', 'main');
      commit();
      for (const [branch, key] of [
        ['a', 'column:shelves.label'],
        ['b', 'index:shelves.by_label'],
      ]) {
        git(project, 'checkout', '-b', branch, 'main');
        deleteLine(project, key);
        await createMigration(config, { name: branch });
        commit();
      }
      git(project, 'merge', 'a', '-m', 'merge');
      expect(await deploy(config)).toMatchObject({ status: 'no-change' });
      expect(await remaining(config)).toBe(count - 2);
      const catalog = (await project.db.catalog()).join();
      expect(catalog).toContain('label | character varying(20)');
      expect(catalog).not.toContain('by_label');
    });

    it('ask before values go, and name what is in the way', async () => {
      const { project, config } = await adopted(engine);
      const review = project.read(REVIEW);
      deleteLine(project, 'table:audits');
      await expect(createMigration(config)).rejects.toMatchObject({ hint: expect.stringContaining('--drop audits') });
      project.write(REVIEW, review);
      deleteLine(project, 'routine:place()');
      await expect(createMigration(config)).rejects.toThrow('trigger shelves.places needs function place');
      project.write(REVIEW, `${review}index:shelves.by_colour\n`);
      expect(await findings(config)).toMatchObject([{ severity: 'notice' }, { severity: 'warning' }]);
      project.remove(REVIEW);
      expect(await createMigration(config)).toMatchObject({ status: 'no-change' });
      await expect(createMigration(config, { amend: true })).rejects.toThrow('cannot be written again');
    });

    it('do not take a unique index for the plain one that the entities have on its column', async () => {
      const { project, config } = await adopted(
        engine,
        [...grownByHand(engine), 'CREATE UNIQUE INDEX one_each ON jars (shelf_id)'],
        shop().replace('@ManyToOne', '@Index() $&'),
      );
      declare(project, shop());
      expect(await createMigration(config)).toMatchObject({ status: 'no-change' });
    });

    it('are not called ended while a rename waits for its migration', async () => {
      const { project, config } = await adopted(engine);
      declare(project, shop({ label: `'varchar', { length: 20, name: 'title' }` }));
      expect((await findings(config)).find(({ code }) => code === 'known-differences')?.hint).toBeUndefined();
    });

    it('go with their column, and are built where an edit needs them', async () => {
      const { project, config } = await adopted(engine);
      declare(project, shop({ label: '' }).replace("@Column('int', { nullable", "@Index('by_grams') $&"));
      await deploy(config, { drop: ['shelves.label'] });
      const catalog = (await project.db.catalog()).join();
      expect(catalog).toContain('by_grams');
      expect(catalog).not.toContain('by_label');
    });

    it('follow an enum and a sequence whose names derive from a renamed table', async () => {
      const lids = (name) => `@Entity('${name}') export class Lid {
      @PrimaryGeneratedColumn() id: number; @Column('enum', { enum: ['tin', 'cork'] }) kind: string; }`;
      const { project, config } = await adopted(
        engine,
        [
          `CREATE TYPE lids_kind_enum AS ENUM ('cork', 'tin', 'wax')`,
          'CREATE TABLE lids (id bigserial PRIMARY KEY, kind lids_kind_enum)',
        ],
        lids('lids'),
      );
      declare(project, lids('caps'));
      await deploy(config);
      await project.db.run(`INSERT INTO caps VALUES (3000000000, 'wax'), (1, NULL)`);
      expect(await remaining(config)).toBe(4);
    });

    it('rewrite a renamed table in a body, but not a column or a variable of that name', async () => {
      const body = (table) => `DECLARE shelves int; BEGIN SELECT count(*) INTO shelves FROM ${table};
      IF 1 IS DISTINCT FROM NEW.shelves THEN NEW.shelves = shelves; END IF; RETURN NEW; END`;
      const { project, config } = await adopted(engine, [
        ...grownByHand(engine),
        `CREATE FUNCTION tally() RETURNS trigger LANGUAGE plpgsql AS '${body('shelves')}'`,
      ]);
      declare(project, shop({ table: 'racks' }));
      expect(sqlOf(await deploy(config))).toContain(body('"racks"'));
    });

    it('are grouped in a refusal, which names --as-is', async () => {
      const strays = [1, 2, 3, 4].map((n) => `CREATE TABLE stray${n} (n int)`);
      const { project } = await unadopted(engine, [...grownByHand(engine), ...strays]);
      const { stdout } = await project.exits(4, 'db:baseline');
      expect(stdout).toMatch(/^table, only in the database: 5$.*^\.\.\. and 2 more.*db:baseline --as-is/ms);
      expect(stdout).not.toContain('stray4');
    });

    it('are not recorded in an image that lacks the patches', async () => {
      const { project, config } = await unadopted(engine);
      project.migration('20200101000000_old', { up: grownByHand(engine) });
      cpSync(project.path('migrations'), project.path('dist'), { recursive: true });
      await expect(baseline({ ...config, migrations: project.path('dist') }, { asIs: true })).rejects.toThrow(
        'the project lacks',
      );
      expect(await project.db.errorOf('SELECT 1 FROM orm_migrations')).toBeDefined();
    });
  },
  POSTGRES,
);
