import { initProject } from '../../src/init/init-project';
import { Project } from '../support';

async function dataSourceOf(text) {
  const project = new Project();
  project.write('package.json', '{ "dependencies": { "typeorm": "*" } }');
  project.write('src/a.entity.ts', `import { Entity } from 'typeorm';\n@Entity() export class A {}`);
  project.write('src/db.ts', `import * as orm from 'typeorm';\n${text}`);
  await initProject({ cwd: project.dir });
  return JSON.parse(project.read('orm.config.json')).typeorm?.dataSource;
}

it.each([
  ['const source: DataSource = new DataSource({});\nexport default source;', 'src/db.ts'],
  ['export const options: TypeOrmModuleOptions = {\n  namingStrategy: new Snake(),\n};', 'src/db.ts'],
  [`export const options: TypeOrmModuleOptions = { type: 'postgres' };`, undefined],
  ['/*\nexport default new DataSource({});\n*/', undefined],
  ['export const source =\n  await new orm.DataSource({}).initialize();', 'src/db.ts'],
  ['export const provider = {\n  useFactory: (options) => new DataSource(options).initialize(),\n};', undefined],
])('init names a data source only if loading its file gives one that matters: %s', async (text, expected) => {
  expect(await dataSourceOf(text)).toBe(expected);
});
