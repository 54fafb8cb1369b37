import { mkdirSync, truncateSync } from 'node:fs';
import fc from 'fast-check';
import { checkProject } from '../../src/check/check-project';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { OrmError } from '../../src/support/errors';
import { createOfflineProject } from '../support';
import { col, computed, enumOf, id, index, ref, table, trigger, varchar, view } from '../support/source';
import { generate } from './helpers';

const SOURCE = [
  table('people', [
    id,
    col('name', varchar(20, { comment: 'née', defaultValue: 'x', unique: true, check: `name <> ''` })),
    col('state', enumOf(['new'])),
    computed('twice', { dataType: 'INTEGER', calculate: 'id * 2' }),
    ref('parent', 'people'),
    index('by_name', ['name']),
    index('by_parent', ['parent']),
    trigger({ name: 'touch', timing: 'BEFORE', event: 'UPDATE', triggerFunction: 'BEGIN RETURN NEW; END;' }),
  ]),
  view('names', 'SELECT name FROM people'),
];

async function started() {
  const project = createOfflineProject();
  const created = await generate(project, 'initial', SOURCE);
  const [migration, patch] = created.files.map((file) => file.slice(project.dir.length));
  const config = await project.config();
  const findings = async () => (await checkProject(config)).findings;
  return { project, config, migration, patch, text: project.read(patch), findings, id: created.id };
}

const edited = (edit) => (text) => {
  const patch = JSON.parse(text);
  edit(patch, patch.changes['column:people.name'].after.definition);
  return JSON.stringify(patch);
};
const nested = (depth) => `${'{"type":'.repeat(depth)}1${'}'.repeat(depth)}`;

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 and no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['another layout', (text) => JSON.stringify(JSON.parse(text), null, '\t')],
])('a patch saved with %s is the same patch', async (_, save) => {
  const { project, patch, text, findings } = await started();
  project.write(patch, save(text));
  expect(await findings()).toEqual([]);
});

test.each(
  [
    ['it holds git conflict markers', (text) => text.replace('\n', '\n<<<<<<< HEAD\n'), 2],
    ['it is cut short', (text) => text.slice(0, text.indexOf('}},') + 2)],
    ['it is empty', () => ''],
    ['it has a comment, which JSON does not allow', (text) => text.replace('\n', '\n// ours\n'), 2],
    ['it has a trailing comma, which JSON does not allow', (text) => text.replace(/\n}\n$/, ',$&')],
    ['it is not valid JSON', (text) => text.replace('1,', '1'), 3],
    ['it is not valid JSON', () => 'version https://git-lfs.github.com/spec/v1\n'],
    ['it is neither UTF-8 nor UTF-16', (text) => Buffer.from(text, 'latin1')],
    ['it has no format version', () => '[]'],
    ['it has no format version', () => `${'['.repeat(100_000)}${']'.repeat(100_000)}`],
    ['its "parents" is missing, or of the wrong type', edited((patch) => delete patch.parents)],
    ['its "reliesOn" is missing, or of the wrong type', edited((patch) => (patch.reliesOn = { constructor: [] }))],
    ['its entry for __proto__ is malformed', (text) => text.replace('"changes": {', '$& "__proto__": {"before": ""},')],
    ['its entry for column:people.name is malformed', edited((_, column) => (column.name = 'other'))],
    ['its entry for column:people.name is malformed', edited((_, column) => (column.comment = 5))],
    [
      'its entry for column:people.name is malformed',
      (text) => text.replace('"length":20', `"type":${nested(100_000)}`),
    ],
  ].map(([why, damage, line]) => ({ why, damage, line })),
)('a patch is damaged: $why', async ({ why, damage, line }) => {
  const { project, patch, text, findings, id: migration } = await started();
  project.write(patch, damage(text));
  const location = { file: project.path(patch), ...(line && { line }) };
  expect(await findings()).toMatchObject([
    { code: 'patch-damaged', message: `the patch of ${migration} is damaged: ${why}.`, migration, location },
  ]);
});

test('a patch that is too large, or a folder, is damaged', async () => {
  const { project, patch, findings } = await started();
  truncateSync(project.path(patch), 64 * 2 ** 20 + 1);
  expect(await findings()).toMatchObject([{ message: expect.stringContaining('larger than 64 MiB') }]);
  project.remove(patch);
  mkdirSync(project.path(patch));
  expect(await findings()).toMatchObject([{ message: expect.stringContaining('cannot be read') }]);
});

test('a newer format, another dialect and an orphan each have their own way out', async () => {
  const { project, config, migration, patch, text, findings } = await started();
  project.write(patch, '{ "formatVersion": 3 }');
  expect(await findings()).toMatchObject([{ code: 'patch-too-new', hint: 'Upgrade orm-cli.' }]);
  project.write(patch, text.replace('postgres', 'mysql'));
  expect(await findings()).toMatchObject([
    { code: 'patch-damaged', hint: expect.stringContaining('Set "dialect" back') },
  ]);
  project.write(patch, text);
  project.remove(migration);
  expect(await findings()).toMatchObject([
    { code: 'patch-orphaned', hint: expect.stringContaining('delete the patch too') },
  ]);
  await expect(createMigration(config)).rejects.toMatchObject({ code: 'patches' });
});

test('whatever stands in place of one value of a patch, a command gives a result or a foreseen error', async () => {
  const { project, config, patch, text } = await started();
  const pathsOf = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[key], ...pathsOf(value[key]).map((path) => [key, ...path])])
      : [];
  const values = fc.constantFrom(undefined, null, 5, true, 'x', [], [5], ['x'], {}, { name: 'x' });
  const property = fc.asyncProperty(fc.constantFrom(...pathsOf(JSON.parse(text))), values, async (path, value) => {
    const damaged = JSON.parse(text);
    path.slice(0, -1).reduce((owner, key) => owner[key], damaged)[path.at(-1)] = value;
    project.write(patch, JSON.stringify(damaged));
    const outcome = await createMigration(config, { dryRun: true, answers: { allowDrops: true } }).catch(
      (error) => error,
    );
    if (!(outcome instanceof OrmError)) expect(outcome).toHaveProperty('status');
  });
  await fc.assert(property, { numRuns: Number(process.env.ORM_TEST_RUNS ?? 200), seed: 1 });
});
