import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MigrationManager } from '../../src/api/migration-manager';
import { pullEntities } from '../../src/pull/pull-entities';
import { createDatabase, createProject, REPOSITORY } from '../support';

export async function projectWith(engine, statements, settings = {}) {
  const project = await createProject(engine, settings);
  await project.db.run(...statements);
  return project;
}

/** Pulls, and requires that nothing was left over. */
export async function pull(project, options = {}) {
  const result = await pullEntities(await project.config(), options);
  expect(result.notPulled).toEqual([]);
  return result;
}

export async function pulled(engine, statements, settings = {}) {
  const project = await projectWith(engine, statements, settings);
  await pull(project);
  return project;
}

export function entityFiles(project) {
  const names = readdirSync(project.path('entities')).sort();
  return Object.fromEntries(names.map((name) => [name, project.read(`entities/${name}`)]));
}

/** The database can be adopted as it is, and the entities build its like. */
export async function expectExact(project) {
  const original = await project.db.catalog();
  const manager = (url) => new MigrationManager(project.path('orm.config.json'), { url });
  const { findings } = await manager(project.db.url).baseline();
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  const copy = await createDatabase(project.engine);
  await manager(copy.url).migrate('up');
  expect(await copy.catalog()).toEqual(original);
}

export function expectToCompile(project, options = {}) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    verbatimModuleSyntax: true,
    module: 'preserve',
    target: 'es2022',
    types: [],
    paths: { 'orm-cli': [join(REPOSITORY, 'dist/types/index.d.ts')] },
    ...options,
  };
  project.write('tsconfig.json', JSON.stringify({ compilerOptions, include: ['entities'] }));
  const tsc = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: project.dir, encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
}
