import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '../../src/config/load-config';
import { exportSchema } from '../../src/export/export-schema';
import { createOfflineProject, createProject, describeEngines, REPOSITORY } from '../support';
import { col, id, ref, table, varchar } from '../support/source';

const ENTITIES = [
  table(
    'people',
    [id, col('fullName', varchar(80, { nullable: false, defaultValue: '?', unique: true }), { name: 'name' })],
    { className: 'Person' },
  ),
  table('pets', [id, ref('owner_id', 'people', { name: 'pets_owner', onDelete: 'CASCADE' }), ref('vet_id', 'people')]),
];

describeEngines('schema:export', (engine) => {
  it('gives the same JSON from the entities and from the database, but for the names in the code', async () => {
    const project = await createProject(engine);
    await project.deploy(ENTITIES);
    const config = await project.config();
    const exported = async (format, db) => JSON.parse((await exportSchema(config, { format, db })).content);

    const [written, found] = [await exported('json', false), await exported('json', true)];
    const [people, pets] = written.tables;
    expect(people.mapTo).toBe('Person');
    expect(people.columns[1]).toEqual({
      ...{ name: 'name', mapTo: 'fullName', dataType: 'varchar', columnType: 'varchar(80)' },
      ...{ isNullable: false, maxLength: 80, isPrimary: false, defaultValue: '?' },
    });
    expect(people.indexes).toEqual([
      { name: expect.any(String), columns: ['name'], isUnique: true, method: 'btree', condition: null },
    ]);
    expect(pets.foreignKeys[0]).toEqual({
      ...{ name: 'pets_owner', columns: ['owner_id'], onDelete: 'CASCADE', onUpdate: 'NO ACTION' },
      ...{ referencedTable: 'people', referencedSchema: null, referencedColumns: ['id'] },
    });
    const unmapped = JSON.parse(JSON.stringify(written.tables), (_, value) =>
      value?.mapTo ? { ...value, mapTo: value.name } : value,
    );
    expect(found).toEqual({ name: project.db.name, tables: unmapped });

    const { entities } = await exported('csdl', true);
    expect(Object.keys(entities)).toEqual(['people', 'pets']);
    expect(entities.pets.people).toEqual({
      $Kind: 'NavigationProperty',
      $Type: 'people',
      $ReferentialConstraint: { owner_id: 'people/id' },
    });
    expect(entities.people.pets_by_vet_id).toEqual({
      $Kind: 'NavigationProperty',
      $Type: 'Collection(pets)',
      $ReferentialConstraint: { id: 'pets/vet_id' },
    });

    const { stdout, stderr } = await project.cli('schema:export', '--format', 'mermaid', '--db');
    expect(stdout).toContain('people |o--o{ pets : "owner_id"');
    expect(stderr).toContain(project.db.name);
  });
});

describe('schema:export without a database', () => {
  it('prints only the document, or writes it to a file', async () => {
    const project = createOfflineProject();
    project.entities([...ENTITIES, `console.log('loading');`]);
    const { stdout } = await project.cli('schema:export', '--format', 'svg');
    expect(stdout).toMatch(/^<svg [^]*<\/svg>\n$/);

    const printed = await project.cli('schema:export', '--format', 'svg', '--json');
    expect(JSON.parse(printed.stdout)).toEqual({ ok: true, format: 'svg', content: stdout, warnings: [] });
    const written = await project.cli('schema:export', '--format', 'svg', '--out', 'new/schema.svg', '--json');
    expect(JSON.parse(written.stdout)).toEqual({ ok: true, format: 'svg', file: 'new/schema.svg', warnings: [] });
    expect(project.read('new/schema.svg')).toBe(stdout);
  });

  it.each([
    [[], '--format'],
    [['--format', 'png'], 'mermaid'],
    [['--format', 'sql', '--out', 'entities'], 'cannot write "entities"'],
    [['--format', 'sql', '--url', 'embedded::memory:'], '--db'],
  ])('refuses %j', async (args, message) => {
    const project = createOfflineProject();
    project.entities(ENTITIES);
    expect((await project.exits(2, 'schema:export', ...args)).stderr).toContain(message);
  });

  it('warns of a table that a diagram cannot show', async () => {
    const project = createOfflineProject();
    project.entities(`export const events = defineSql({
      name: 'events', up: 'CREATE TABLE events (day date) PARTITION BY RANGE (day)', down: 'DROP TABLE events' });`);
    const warningsOf = async (format) => (await exportSchema(await project.config(), { format })).warnings;
    expect(await warningsOf('mermaid')).toEqual([{ message: expect.stringContaining('raw SQL: events.') }]);
    expect(await warningsOf('sql')).toEqual([]);
  });

  it('draws the picture in the docs', async () => {
    const config = await loadConfig({ cwd: join(REPOSITORY, 'docs/schema') });
    const { content } = await exportSchema(config, { format: 'svg' });
    expect(content).toBe(readFileSync(join(REPOSITORY, 'docs/schema.svg'), 'utf8'));
  });
});
