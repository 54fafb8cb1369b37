import { readdirSync } from 'node:fs';
import { pullEntities } from '../../src/pull/pull-entities';
import { createDatabase, describeEngines, POSTGRES, Project } from '../support';
import { entityFiles, expectToCompile, projectWith, pull, pulled } from './helpers';

const TWO_TABLES = ['CREATE TABLE teams (id int PRIMARY KEY)', 'CREATE TABLE players (team_id int REFERENCES teams)'];

describeEngines(
  'db:pull',
  (engine) => {
    test('follows init, and is followed by db:baseline', async () => {
      const project = new Project(engine, await createDatabase(engine));
      project.env.DATABASE_URL = project.db.url;
      await project.db.run(...TWO_TABLES);
      await project.db.asAdministrator('CREATE FOREIGN DATA WRAPPER elsewhere');
      await project.cli('init', '--yes');
      const { stdout, stderr } = await project.cli('db:pull');
      expect(stdout).toBe(
        'removed  entities/user.ts\ncreated  entities/player.ts\ncreated  entities/team.ts\n' +
          'Next, `orm-cli db:baseline` adopts the database.\n',
      );
      expect(stderr).toContain('warning: not pulled: foreign-data wrapper elsewhere');
      await project.cli('db:baseline');
      expect(JSON.parse((await project.cli('db:pull', '--json')).stdout)).toEqual({
        ok: true,
        database: expect.stringContaining(project.db.name),
        fileChanges: [],
        notPulled: [{ message: 'foreign-data wrapper elsewhere' }],
        warnings: [],
      });
    });

    test('writes files that the config matches, with imports that Node resolves', async () => {
      const project = await projectWith(engine, TWO_TABLES, { entities: ['src/**/*.entity.ts'] });
      project.write('package.json', '{ "type": "module" }');
      project.write('src/main.ts', 'throw new Error();');
      expect((await pull(project)).warnings).toEqual([]);
      expect(readdirSync(project.path('src/entities'))).toEqual(['player.entity.ts', 'team.entity.ts']);
      expect(project.read('src/entities/team.entity.ts')).toContain(`from './player.entity.js';`);
    });

    test.each([['models'], ['./models/**'], ['models/**/*'], ['models/*.{ts,js}']])(
      'finds its folder in %s',
      async (pattern) => {
        const { fileChanges, warnings } = await pull(await projectWith(engine, TWO_TABLES, { entities: [pattern] }));
        expect(warnings).toEqual([]);
        expect(fileChanges[0].path).toMatch(/models\/player\.ts$/);
      },
    );

    test('warns of a folder that the config does not read, and leaves the configured one alone', async () => {
      const project = await projectWith(engine, TWO_TABLES);
      project.write('entities/broken.ts', 'not TypeScript at all');
      project.write('my (new) models/main.ts', 'process.exit(9);');
      const { stderr } = await project.cli('db:pull', '--out', 'my (new) models');
      expect(stderr).toContain('the config does not read its entities from this folder');
      expect(readdirSync(project.path('my (new) models'))).toEqual(['main.ts', 'player.ts', 'team.ts']);
      expect((await project.exits(2, 'db:pull', '--out', 'package.json')).stderr).toContain('is a file');
    });

    test("never overwrites a file of the user's", async () => {
      const project = await projectWith(engine, TWO_TABLES);
      project.write('entities/Team.ts', 'export const colours = 3;\n');
      await pull(project);
      expect(Object.keys(entityFiles(project))).toEqual(['Team.ts', 'player.ts', 'team2.ts']);
      expect(project.read('entities/Team.ts')).toBe('export const colours = 3;\n');
      expectToCompile(project);
    });

    test('refuses a folder that the config excludes', async () => {
      const project = await projectWith(engine, TWO_TABLES, { entities: ['entities/**/*.ts', '!entities/old/**'] });
      await expect(pull(project, { out: project.path('entities/old') })).rejects.toThrow('leaves this new file out');
      expect(project.exists('entities')).toBe(false);
    });

    test('leaves out what is ignored, but keeps a foreign key to it', async () => {
      const files = entityFiles(await pulled(engine, TWO_TABLES, { ignore: ['teams'] }));
      expect(Object.keys(files)).toEqual(['player.ts']);
      expect(files['player.ts']).toContain(`@ForeignKey({ columns: ['team_id'], table: 'teams', key: 'id'`);
    });

    test("takes the config's schema for the default one, and leaves the others alone", async () => {
      const statements = ['CREATE TABLE theirs (id int)', 'CREATE SCHEMA app CREATE TABLE ours (id serial)'];
      const files = entityFiles(await pulled(engine, statements, { schema: 'app' }));
      expect(Object.keys(files)).toEqual(['our.ts']);
      expect(files['our.ts']).toContain(`@Table({ name: 'ours' })`);
    });

    test('changes no file if it fails, is stopped, or finds an empty database', async () => {
      const project = await pulled(engine, TWO_TABLES);
      await project.db.run('ALTER TABLE teams ADD name text', 'CREATE TABLE fans (id int)');
      const before = entityFiles(project);
      await expect(pull(project, { signal: AbortSignal.abort() })).rejects.toThrow('interrupted');
      expect(entityFiles(project)).toEqual(before);

      const empty = await pullEntities(await project.config({ url: (await createDatabase(engine)).url }));
      expect(empty.warnings).toEqual([{ message: 'the database is empty, so no file was changed.' }]);
      expect(entityFiles(project)).toEqual(before);

      const mistaken = before['player.ts'].replace('dataType', 'colour: 1, dataType');
      project.write('entities/player.ts', mistaken);
      await expect(pull(project)).rejects.toThrow('has no option "colour"');
      expect(entityFiles(project)).toEqual({ ...before, 'player.ts': mistaken });
    });
  },
  POSTGRES,
);
