import { MigrationManager } from '../../src/api/migration-manager';
import { checkProject } from '../../src/check/check-project';
import { createProject, describeEngines } from '../support';
import { col, id, index, int, ref, relation, required, table, varchar } from '../support/source';
import { load, projectOf } from './helpers';

const people = table('people', [id]);

/** Each as `line message`. */
async function warningsOf(source, engine = 'postgres') {
  const schema = await load(source, engine);
  return [...schema.warnings, ...(await schema.slips())].map(({ message, location }) => `${location?.line} ${message}`);
}

const inItems = (members, engine) => warningsOf(people + table('items', [id, ...members]), engine);

const SLIPS = [
  ['@Column nickname!: string;', '@Column on nickname has no parentheses'],
  [
    `@Index() @ForeignKey({ table: 'people', key: 'id', onDelete: 'SET NULL' }) ${col('owner', int(required))}`,
    'items.owner is required, but its foreign key says SET NULL',
  ],
  [col('useCount', int({ check: 'useCount > 0' }), { name: 'uses' }), 'The column of that property is "uses"'],
  [col('useCount', int({ check: 'useCount > 0' })), 'write "useCount"'],
  [col('price', int({ check: 'abs(prise) IS NOT NULL' })), 'Did you mean "price"?'],
  [ref('owner', 'people'), 'the foreign key on items (owner) has no index'],
  ['@String() name!: string;', 'Items.name has the type string, but items.name is nullable'],
  ['@Integer() count!: string | null;', 'items.count is integer'],
  ['@String() tags?: string[];', 'items.tags is varchar'],
  [`@Column({ options: { dataType: 'TEXT', nullable: false } }) name!: string | null;`, 'items.name is required'],
];

test.each(SLIPS)('%s is a slip, unless a comment says otherwise', async (member, message) => {
  const other = col('other', int());
  const [warning, ...more] = await inItems([`${other} // orm-cli-ignore;`, member]);
  expect([warning, more]).toEqual([expect.stringContaining(message), []]);
  expect(warning).toMatch(/^11 /);
  expect(await inItems([other, `// orm-cli-ignore: we know\n${member}`])).toEqual([]);
});

test('a class whose decorator has no parentheses is named', async () => {
  expect(await warningsOf(`${people}@Table export class Items {}`)).toEqual([
    expect.stringContaining('7 @Table on Items'),
  ]);
});

test.each([
  ['postgres', `(name)::text = ANY (ARRAY['a'::character varying]::text[]) AND name COLLATE "C" > '' AND 0x1F > 1`],
  ['postgres', `CASE WHEN NAME IS NOT DISTINCT FROM user THEN true ELSE items IS NOT NULL END`],
  ['postgres', `extract(year FROM now() AT TIME ZONE 'UTC' + make_interval(days => 1)) NOT BETWEEN -1 AND 2`],
  ['postgres', `normalize(name, NFC) = trim(both from items.name) AND current_date > date '2020-01-01'`],
  ['mysql', "timestampdiff(DAY, `Name`, now() - INTERVAL -1 DAY) > 0 AND convert(name, char) <> _utf8mb4'x'"],
])('on %s, %s names only what is there', async (engine, check) => {
  expect(await inItems([col('name', varchar(9, { check }))], engine)).toEqual([]);
});

test('a foreign key may be served by any index that starts with it', async () => {
  const owner = ref('owner', 'people');
  expect(await inItems([owner, index('by_owner', ['owner', 'id'])])).toEqual([]);
  expect(await inItems([owner, index('by_owner', ['id', 'owner'])])).toHaveLength(1);
  expect(await inItems([owner], 'mysql')).toEqual([]);
  const inSql = `export const byOwner = defineSql({ name: 'x', up: 'CREATE INDEX x ON items (owner)', down: 'DROP INDEX x' });`;
  expect(await warningsOf(people + table('items', [id, owner]) + inSql)).toEqual([]);
});

test('a junction that has no class is not asked for an index', async () => {
  const side = (name, other) =>
    table(name, [id, relation('ManyToMany', other, { table: other, foreignKey: `${other}_id` })]);
  expect(await warningsOf(side('posts', 'tags') + side('tags', 'posts'))).toEqual([]);
});

test('types are followed through aliases, and pass where they may admit null', async () => {
  const source = `type Name = string; type Maybe = Name | null; type Other<T> = T | null;
    @Table() export class A { @String() a!: Name; @String() b!: Maybe; @String() c?: Name; @String() d!: Other<string>; }`;
  expect(await warningsOf(source)).toEqual([expect.stringContaining('A.a has the type Name')]);
  const project = projectOf(source);
  project.write(
    'tsconfig.json',
    '{ "compilerOptions": { "experimentalDecorators": true, "strictNullChecks": false } }',
  );
  const { findings } = await checkProject(await project.config());
  expect(findings.filter(({ code }) => code === 'entity-warning')).toEqual([]);
});

test('generating warns of the slips that it brings, and the check of all, without failing', async () => {
  const items = (...more) => people + table('items', [id, ref('owner', 'people'), ...more]);
  const project = projectOf(items());
  const manager = new MigrationManager(undefined, { cwd: project.dir });
  expect((await manager.createMigration('first')).warnings).toHaveLength(1);
  project.entities(items('@String() name!: string;'));
  expect((await manager.createMigration('second')).warnings).toEqual([]);
  expect(await manager.check()).toMatchObject({
    ok: true,
    findings: [{ severity: 'warning' }, { severity: 'warning' }],
  });
});

describeEngines('what db:pull writes', (engine) => {
  test('has no slip', async () => {
    const project = await createProject(engine);
    const isPostgres = engine === 'postgres';
    await project.db.run('CREATE TABLE people (id integer PRIMARY KEY)');
    await project.db.run(`CREATE TABLE items (
      id bigint PRIMARY KEY, owner integer ${isPostgres ? 'NOT NULL' : ''} UNIQUE, buyer integer ${isPostgres ? 'NOT NULL' : ''},
      name varchar(9) CHECK (name IN ('a', 'b')), price decimal(5, 2) NOT NULL, done boolean, doc json, born date,
      ${isPostgres ? 'tags text[], "useCount" integer CHECK ("useCount" > 0),' : ''}
      CHECK (extract(year FROM born) BETWEEN 1 AND 3000),
      FOREIGN KEY (owner) REFERENCES people (id) ON DELETE SET NULL,
      FOREIGN KEY (buyer) REFERENCES people (id) ON DELETE SET NULL)`);
    const manager = new MigrationManager(undefined, { cwd: project.dir, url: project.db.url });
    await manager.pull();
    expect((await manager.check()).findings.filter(({ code }) => code !== 'migration-needed')).toEqual([]);
  });
});
