import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { REPOSITORY, createProject, describeEngines } from '../support';
import { col, id, required, table, varchar } from '../support/source';
import { generate } from './helpers';

const guide = readFileSync(join(REPOSITORY, 'docs/guides/data-migrations.md'), 'utf8');
const [, example] = /```ts\n([^]*?)```/.exec(guide);
const articles = (slug) => table('articles', [id, col('title', varchar(50)), col('slug', varchar(60, slug))]);

describeEngines('the guide to data migrations', (engine) => {
  test('has an example that works', async () => {
    const project = await createProject(engine);
    const config = await project.config();
    await generate(project, 'add-slug', articles());
    await migrateUp(config);
    await project.db.run(`INSERT INTO articles (title) VALUES ('Hello, World!'), (NULL)`);

    const { files } = await createMigration(config, { name: 'fill-slugs', empty: true });
    writeFileSync(files[0], config.dialect.name === 'postgres' ? example : example.replace(/\$\d/g, '?'));
    await generate(project, 'require-slug', articles(required));
    await expect(migrateUp(config)).rejects.toThrow('Some articles have no title');
    await project.db.run(`UPDATE articles SET title = 'Second' WHERE title IS NULL`);
    await migrateUp(config);
    expect(await project.db.query('SELECT slug FROM articles ORDER BY id')).toEqual([['hello-world-1'], ['second-2']]);
    await expect(migrateDown(config, { steps: 2 })).rejects.toThrow('Empties articles.slug.');
  });
});
