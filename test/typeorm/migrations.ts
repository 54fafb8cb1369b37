import { createRequire } from 'node:module';
import { baseline } from '../../src/check/baseline';
import { checkProject } from '../../src/check/check-project';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { resolveMigration } from '../../src/migrations/commands/resolve';
import { migrationStatus } from '../../src/migrations/commands/status';
import { createDatabase, createProject, describeEngines, type Project } from '../support';
import { install, withImports } from './install';

export const LAMPS = 'CREATE TABLE lamps (id int NOT NULL, watts int NOT NULL, CONSTRAINT lamps_key PRIMARY KEY (id))';
const LAMP = withImports(`@Entity('lamps') export class Lamp {
  @PrimaryColumn('int', { primaryKeyConstraintName: 'lamps_key' }) id: number; @Column('int') watts: number; }`);

export const nameOf = (n: number) => `Step160000000000${n}`;
export const idOf = (n: number) => `160000000000${n}-Step`;
export const sql = (text: string) => `await runner.query(${JSON.stringify(text)});`;
export const idsOf = ({ migrations }) => migrations.map(({ id }) => id);
export const column = async (db, query: string) => (await db.query(query)).map((row) => String(Object.values(row)[0]));

export function step(
  project: Project,
  n: number,
  up: string,
  { down = '', path = `migrations/${idOf(n)}.ts`, top = '', more = '' } = {},
) {
  project.write(
    path,
    `${top}\nexport class ${nameOf(n)} { ${more}\nasync up(runner) { ${up} }\nasync down(runner) { ${down} } }`,
  );
}

export function dataSource(project: Project, options: string) {
  project.configure({ typeorm: { dataSource: 'source.ts' } });
  project.write(
    'source.ts',
    withImports(`export default new DataSource({ entities: ['entities/*.ts'], ${options} });`),
  );
}

export async function lampProject(engine, version = 'typeorm') {
  const project = install(await createProject(engine), version);
  project.write('entities/lamp.ts', LAMP);
  step(project, 1, sql(LAMPS), { down: sql('DROP TABLE lamps') });
  return project;
}

/** TypeORM itself runs migrations with these names and statements. Resolves to the names of those that it ran. */
export async function runByTypeOrm(project: Project, db, statements: Record<number, string>, options = {}) {
  const { DataSource } = createRequire(project.path('package.json'))('typeorm');
  const migrations = Object.entries(statements).map(
    ([n, text]) =>
      class {
        name = nameOf(Number(n));
        up = (runner) => runner.query(text);
      },
  );
  const type = db.engine === 'postgres' ? 'postgres' : 'mysql';
  const source = await new DataSource({ type, url: db.url, migrations, ...options }).initialize();
  return (await source.runMigrations().finally(() => source.destroy())).map(({ name }) => name);
}

/** Uses the schema methods, a repository, row counts, a caught failure, a nested transaction and an unawaited query. */
export function useQueryRunner(project: Project) {
  project.write(
    'entities/bulb.ts',
    withImports(
      `@Entity('bulbs') export class Bulb { @PrimaryGeneratedColumn() id: number; @Column('int') lumen: number; }`,
    ),
  );
  const top = `import { Table } from 'typeorm'; import { Bulb } from '../entities/bulb';`;
  const columns = `[{ name: 'id', type: 'int', isPrimary: true, isGenerated: true, generationStrategy: 'increment' }, { name: 'lumen', type: 'int' }]`;
  step(
    project,
    2,
    `if (!(await runner.hasTable('bulbs'))) await runner.createTable(new Table({ name: 'bulbs', columns: ${columns} }));`,
    { top },
  );
  step(
    project,
    3,
    `const bulbs = runner.manager.getRepository(Bulb);
     const [, { id }] = await bulbs.save([{ lumen: 1 }, { lumen: 1 }]);
     const { affected } = await bulbs.update({ lumen: 1 }, { lumen: 5 });
     const code = await runner.manager.transaction((manager) => manager.query('INSERT INTO bulbs VALUES (1, 0)')).catch((error) => error.code);
     const [{ n }] = await runner.query('SELECT count(*) AS n FROM bulbs');
     if (!['23505', 'ER_DUP_ENTRY'].includes(code) || n !== '2') throw new Error(JSON.stringify({ code, n }));
     runner.query('SELECT 1').then(() => runner.query(\`INSERT INTO lamps VALUES (\${id}, \${affected * 30})\`));`,
    { top },
  );
}

/** Two versions cannot share a test file: both keep their metadata in one global. */
export function runMigrationsOf(version: string): void {
  describeEngines(`the migrations of ${version}`, (engine) => {
    it('run once on a database that is behind, and both histories stay true', async () => {
      const project = await lampProject(engine, version);
      const settings = { migrationsTableName: 'versions' };
      const all = { 1: LAMPS, 2: 'INSERT INTO lamps VALUES (1, 6)', 3: 'UPDATE lamps SET watts = watts * 10' };
      dataSource(project, `migrationsTableName: 'versions'`);
      step(project, 2, sql(all[2]));
      step(project, 3, sql(all[3]), { down: sql('UPDATE lamps SET watts = watts / 10') });
      await runByTypeOrm(project, project.db, all, settings);
      const { marked } = await baseline(await project.config());

      const live = await createDatabase(engine);
      await runByTypeOrm(project, live, { 1: all[1], 2: all[2] }, settings);
      const config = await project.config({ url: live.url });
      expect((await migrationStatus(config)).migrations.map(({ state }) => state)).toEqual([
        'applied',
        'applied',
        'pending',
        'pending',
      ]);
      expect(idsOf(await migrateUp(config, { dryRun: true }))).toEqual(marked.slice(2));
      expect(idsOf(await migrateUp(config))).toEqual(marked.slice(2));
      expect(await column(live, 'SELECT watts FROM lamps')).toEqual(['60']);
      expect(await runByTypeOrm(project, live, all, settings)).toEqual([]);
      expect((await checkProject(config, { db: true })).findings).toEqual([]);

      await migrateDown(config, { steps: 2 });
      expect(await column(live, 'SELECT name FROM versions ORDER BY id')).toEqual([nameOf(1), nameOf(2)]);
      await resolveMigration(config, idOf(2), 'reverted');
      await resolveMigration(config, idOf(3), 'applied');
      expect(await column(live, 'SELECT name FROM versions ORDER BY id')).toEqual([nameOf(1), nameOf(3)]);
    });

    it('get the real query runner', async () => {
      const project = await lampProject(engine, version);
      useQueryRunner(project);
      await migrateUp(await project.config());
      expect(await column(project.db, `SELECT concat(id, ' ', watts) FROM lamps`)).toEqual(['2 60']);
    });
  });
}
