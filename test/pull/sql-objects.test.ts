import { MigrationManager } from '../../src/api/migration-manager';
import { checkDatabase } from '../../src/check/database/check-database';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { describeEngines, POSTGRES } from '../support';
import { entityFiles, expectExact, projectWith, pull, pulled } from './helpers';

const baseline = (project) => new MigrationManager(project.path('orm.config.json'), { url: project.db.url }).baseline();
const drift = async (project) =>
  (await checkDatabase(await project.config())).map(({ object, message }) => object ?? message);
const source = (project) => Object.values(entityFiles(project)).join('\n');

describeEngines(
  'a second pull',
  (engine) => {
    test('follows what stays raw SQL, whose change is drift', async () => {
      const trigger = (name, event) =>
        `CREATE TRIGGER ${name} AFTER ${event} ON boxes REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION tidy()`;
      const total = (start) =>
        `CREATE OR REPLACE AGGREGATE total(int) (SFUNC = int4pl, STYPE = int, INITCOND = '${start}')`;
      const project = await pulled(engine, [
        'CREATE TABLE boxes (width int NOT NULL, depth int, height int)',
        `CREATE FUNCTION tidy() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'`,
        `COMMENT ON FUNCTION tidy() IS 'sweeps'`,
        trigger('sweep', 'DELETE'),
        trigger('tidy', 'DELETE'),
        total(0),
        'CREATE STATISTICS sizes ON width, depth FROM boxes',
        'ALTER TABLE boxes REPLICA IDENTITY FULL',
        'CREATE VIEW wide AS SELECT width FROM boxes',
        'CREATE VIEW shown AS SELECT width FROM boxes',
        'ALTER VIEW wide ALTER width SET DEFAULT 1',
      ]);
      await baseline(project);
      expect(await drift(project)).toEqual([]);
      await project.db.run(
        'DROP TRIGGER sweep ON boxes; DROP TRIGGER tidy ON boxes; DROP STATISTICS sizes',
        'COMMENT ON FUNCTION tidy() IS NULL',
        trigger('sweep', 'UPDATE'),
        total(1),
        'CREATE STATISTICS sizes ON width, height FROM boxes',
        'ALTER TABLE boxes REPLICA IDENTITY DEFAULT',
        'CREATE OR REPLACE VIEW shown AS SELECT width FROM wide',
        'ALTER VIEW wide ALTER width SET DEFAULT 2',
      );
      expect((await drift(project)).sort()).toEqual([
        'sql:comment on function tidy()',
        'sql:defaults of wide',
        'sql:settings of boxes',
        'sql:statistics sizes on boxes',
        'sql:total',
        'sql:trigger sweep on boxes',
        'sql:trigger tidy on boxes',
        'view:shown',
      ]);
      await pull(project);
      project.remove('migrations');
      await project.db.run('DROP TABLE orm_migrations, orm_migrations_journal');
      await expectExact(project);
      expect(source(project)).toContain("INITCOND = '1'");
      expect(source(project)).toContain('SET DEFAULT 2');
      expect(source(project)).toContain('ON width, height');
    });

    test('keeps a renamed column in its place', async () => {
      const project = await pulled(engine, ['CREATE TABLE boxes (a int, b int, c int, d int)']);
      await project.db.run('ALTER TABLE boxes RENAME a TO z; ALTER TABLE boxes RENAME c TO y');
      await pull(project);
      expect(source(project).match(/\w(?=!:)/g)).toEqual(['z', 'b', 'y', 'd']);
      expect(source(project)).not.toMatch(/\{\n\n|\n\n\n|;\n {2}@/);
    });

    test('moves the types that an earlier release pulled into the model, with no SQL', async () => {
      const objects = {
        tools: [['CREATE SCHEMA "tools"'], 'DROP SCHEMA "tools"'],
        'tools.code': [
          [
            `CREATE DOMAIN tools.code AS character varying(9) COLLATE "C" DEFAULT 'a'::character varying NOT NULL`,
            `ALTER DOMAIN tools.code ADD CONSTRAINT known CHECK ((((VALUE)::text <> ''::text) AND (length((VALUE)::text) < 5)))`,
            `ALTER DOMAIN tools.code ADD CONSTRAINT newer CHECK (((VALUE)::text <> 'x'::text)) NOT VALID`,
          ],
          'DROP DOMAIN tools.code',
        ],
        size: [['CREATE TYPE size AS (width numeric(5,2), "Label" tools.code)'], 'DROP TYPE size'],
        'comment on type size': [[`COMMENT ON TYPE size IS 'in cm'`], 'COMMENT ON TYPE size IS NULL'],
      };
      const project = await projectWith(
        engine,
        Object.values(objects).flatMap(([up]) => up),
      );
      project.entities(
        Object.entries(objects).map(
          ([name, [up, down]], n) => `export const o${n} = defineSql(${JSON.stringify({ name, up, down })});`,
        ),
      );
      expect(await baseline(project)).toMatchObject({ ok: true, findings: [] });
      await pull(project);
      expect(
        source(project)
          .match(/define\w+(?=\()/g)
          .sort(),
      ).toEqual(['defineComposite', 'defineDomain', 'defineSql']);
      expect(await createMigration(await project.config())).toMatchObject({ status: 'created', up: [], down: [] });
    });
  },
  POSTGRES,
);
