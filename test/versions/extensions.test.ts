import { MigrationManager } from '../../src/api/migration-manager';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { pullEntities } from '../../src/pull/pull-entities';
import { entityFiles, pull } from '../pull/helpers';
import { createDatabase, createProject } from '../support';
import { describePostgresIf, findingsOf } from './helpers';

const describeWithBoth = await describePostgresIf(
  `SELECT count(*) = 2 FROM pg_available_extensions WHERE name IN ('postgis_topology', 'vector')`,
);

// Neither is a trusted extension.
const administrator = true;

describeWithBoth('PostGIS and pgvector', () => {
  test('are adopted without what they own, and built again', async () => {
    const project = await createProject('postgres', {}, { administrator });
    await project.db.run(
      'CREATE EXTENSION postgis_topology CASCADE',
      'SET search_path = public',
      'CREATE SCHEMA ext',
      'CREATE EXTENSION vector SCHEMA ext',
      `CREATE TABLE items (place geometry(Point, 4326), route geography(LineString), sense ext.vector(3) DEFAULT '[1,2,3]')`,
      'CREATE INDEX ON items USING gist (place)',
      'CREATE INDEX ON items USING hnsw (sense ext.vector_cosine_ops) WITH (m = 8)',
    );
    await pull(project);
    expect(Object.keys(entityFiles(project))).toEqual(['extensions.ts', 'item.ts']);

    // An earlier release pulled PostGIS's own rules.
    project.write(
      'entities/rule.ts',
      `import { defineSql } from 'orm-cli';
       export const rule = defineSql({
         name: 'rule geometry_columns_delete on geometry_columns',
         up: 'CREATE RULE geometry_columns_delete AS ON DELETE TO geometry_columns DO INSTEAD NOTHING',
         down: 'DROP RULE geometry_columns_delete ON geometry_columns',
       });`,
    );
    expect((await pull(project)).fileChanges).toEqual([]);
    project.remove('entities/rule.ts');

    await new MigrationManager(project.path('orm.config.json'), { url: project.db.url }).baseline();
    expect(await findingsOf(project)).toEqual([]);
    const copy = await createDatabase('postgres', { administrator });
    await migrateUp(await project.config({ url: copy.url }));
    expect(await copy.catalog()).toEqual(await project.db.catalog());

    await project.db.run(
      'ALTER TABLE items ALTER place TYPE geometry(Point, 3857), ALTER sense TYPE ext.vector(4)',
      'CREATE POLICY everyone ON spatial_ref_sys USING (true)',
    );
    expect(await findingsOf(project)).toEqual([
      expect.stringMatching(/^error: column items.place differs/),
      expect.stringMatching(/^error: column items.sense differs/),
    ]);
    expect((await pullEntities(await project.config())).notPulled).toEqual([
      { message: expect.stringContaining('policy everyone on spatial_ref_sys') },
    ]);
  });

  test.each([
    ['the config', { schema: 'app' }, []],
    ['the history', {}, ['CREATE SCHEMA app', 'ALTER DATABASE DB SET search_path = app, public']],
  ])('leave the tables in the schema of %s, though topology sets the search path', async (_, settings, statements) => {
    const project = await createProject('postgres', settings, { administrator });
    const run = (...all) => project.db.run(...all.map((sql) => sql.replace('DB', project.db.name)));
    await run('CREATE EXTENSION postgis', ...statements);
    const config = await project.config();
    project.migration('20270101000000_first', { up: ['SELECT 1'] });
    await migrateUp(config);
    await run('ALTER DATABASE DB SET search_path = public, app');
    project.migration('20270102000000_second', {
      up: ['CREATE EXTENSION postgis_topology', 'CREATE TABLE items (shape topogeometry)'],
    });
    await migrateUp(config);
    expect(await project.db.query(`SELECT schemaname FROM pg_tables WHERE tablename = 'items'`)).toEqual([['app']]);
  });
});
