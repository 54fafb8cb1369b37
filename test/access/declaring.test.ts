import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { generate, problemsOf } from '../branches/helpers';
import { createOfflineProject, REPOSITORY } from '../support';
import { grant, id, policy, table } from '../support/source';
import { APP, items, OTHER, secured, shop } from './helpers';

const may = (options) => grant({ to: [APP], privileges: ['SELECT'], ...options });
const rule = (options) => policy({ name: 'own', using: 'shop = 1', ...options });

async function errorsOf(project, source): Promise<string> {
  const error = await generate(project, 'first', source).catch((thrown) => thrown);
  return JSON.stringify([error.message, error.problems]);
}

test.each([
  [items(may({ to: [OTHER] })), 'is not managed'],
  [items(may({ to: [] })), 'a list of one role or more'],
  [items(may({ privileges: ['EXECUTE'] })), 'a table has no privilege EXECUTE'],
  [items(shop, may({ columns: ['shops'] })), 'there is no column'],
  [items(shop, may({ sequenceOf: 'shop' })), 'no sequence numbers column'],
  [secured(shop, rule({ for: 'INSERT' })), 'an INSERT policy takes `withCheck`'],
  [secured(shop, rule(), rule()), 'is declared twice'],
])('a wrong declaration is refused: %#', async (source, message) => {
  expect(await errorsOf(createOfflineProject('postgres', { roles: [APP] }), source)).toContain(message);
});

test.each(['mysql', 'mariadb'])('%s refuses policies, row security, grants and roles', async (engine) => {
  const project = createOfflineProject(engine);
  expect(await errorsOf(project, items(shop, rule()))).toContain('has no row security');
  expect(await errorsOf(project, secured())).toContain('has no row security');
  expect(await errorsOf(project, items(may()))).toContain('accounts belong to the server');
  await expect(createOfflineProject(engine, { roles: ['app'] }).config()).rejects.toThrow('grants are not declared');
});

test('a policy without row security is a warning', async () => {
  const { warnings } = await generate(createOfflineProject(), 'first', items(shop, rule()));
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('have no effect')]);
});

const notes = table('notes', [id]);
const both = [APP, OTHER];

test.each([
  ['a policy and a grant', secured(shop, rule()), secured(shop, may()), both, undefined],
  ['a grant to a role each', secured(shop, may()), secured(shop, may({ to: [OTHER] })), both, undefined],
  [
    'two grants to one role',
    secured(shop, may()),
    secured(shop, may({ privileges: ['DELETE'] })),
    both,
    'both change grant',
  ],
  ['a policy and the drop of its column', secured(shop, rule()), secured(), both, 'column items.shop'],
  ['a grant and the end of its role', secured(shop, may()), secured(shop), [OTHER], 'managed role'],
  ['a table and a new role', [secured(shop), notes], secured(shop), [...both, 'PUBLIC'], 'without regard'],
])('branches with %s', async (_, left, right, roles, conflict) => {
  const project = createOfflineProject('postgres', { roles: both });
  await generate(project, 'base', secured(shop));
  const base = project.migrationFiles();
  await generate(project, 'left', left);
  const aside = project.migrationFiles().flatMap((file) => (base.includes(file) ? [] : [[file, project.read(file)]]));
  project.remove(...aside.map(([file]) => file));
  project.configure({ roles });
  await generate(project, 'right', right);
  for (const [file, text] of aside) project.write(file, text);
  expect(problemsOf(await project.config())).toEqual(conflict ? [expect.stringContaining(conflict)] : []);
});

test("the guide's table keeps shops apart, in the embedded database, which creates the role", async () => {
  const page = readFileSync(join(REPOSITORY, 'docs/guides/row-security.md'), 'utf8');
  const block = (language) => new RegExp('^```' + language + '\n([^]*?)^```', 'm').exec(page)[1];
  const project = createOfflineProject('postgres', { ...JSON.parse(block('json')), url: 'embedded:data' });
  project.write('entities/item.ts', block('ts'));
  await createMigration(await project.config(), { name: 'add-items' });
  const [name, insert, select] = block('sql').split('\n').slice(1, 4);
  const refused = (sql) =>
    `DO $$ BEGIN ${sql} RAISE 'allowed'; EXCEPTION WHEN insufficient_privilege THEN NULL; END $$`;
  project.migration('29990101000000_use', {
    up: [
      `INSERT INTO items (shop, title) VALUES (8, 'Desk')`,
      'SET LOCAL ROLE app',
      name,
      insert,
      `DO $$ BEGIN IF ARRAY(${select.slice(0, -1)}) <> '{Lamp}' THEN RAISE 'wrong rows'; END IF; END $$`,
      refused(insert.replace('7', '8')),
      refused('UPDATE items SET shop = 7;'),
      'RESET ROLE',
    ],
  });
  expect((await project.cli('migrate', 'up')).output).toContain('_use');
  await project.cli('check', '--db', '--fail-on', 'widens-access');
});
