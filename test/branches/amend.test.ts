import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { checkProject } from '../../src/check/check-project';
import { loadMigrations } from '../../src/migrations/files/load-migrations';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createOfflineProject } from '../support';
import { col, enumOf, id, int, required, table, varchar } from '../support/source';
import { merge, problemsOf } from './helpers';

const items = (...columns) => table('items', [id, ...columns]);
const text = (name) => col(name, varchar(20));
const [title, label, caption] = ['title', 'label', 'caption'].map(text);
const stock = col('stock', int());

async function started(before, after, options = {}, engine = 'postgres') {
  const project = createOfflineProject(engine);
  const config = await project.config();
  const create = (source, more) => (project.entities(source), createMigration(config, more));
  await create(before, { name: 'initial' });
  const { id: newest, files } = await create(after, { name: 'change', ...options });
  const contents = () => files.map((file) => readFileSync(file, 'utf8'));
  const edit = (change, file = files[0]) => writeFileSync(file, change(readFileSync(file, 'utf8')));
  const amend = (source, more = {}) => create(source, { amend: true, ...more });
  return { project, config, newest, files, contents, edit, amend };
}

const renamed = () => started(items(title), items(label), { answers: { rename: ['items.title=label'] } });
const sqlOf = ({ up }) => up.map(({ sql }) => sql).join('\n');

test.each(['postgres', 'mysql'])('on %s it keeps the id and the answers, time after time', async (engine) => {
  const { config, newest, amend } = await started(
    items(title, text('old'), text('code'), col('state', enumOf(['new', 'odd']))),
    items(label, col('code', int()), col('state', enumOf(['fresh'])), col('rank', int(required))),
    {
      online: true,
      answers: {
        rename: ['items.title=label', 'items.state.new=fresh'],
        allowDrops: true,
        using: ['items.code=length(code)'],
        backfill: ['items.rank=id * 7'],
      },
    },
    engine,
  );
  const kept = [label, col('code', int()), col('state', enumOf(['fresh'])), col('rank', int(required))];
  await amend(items(...kept, stock));
  const result = await amend(items(...kept, stock, caption));
  expect(result).toMatchObject({ status: 'created', id: newest, warnings: [] });
  expect(sqlOf(result)).toMatch(/title. (TO )?.label/);
  for (const part of ['length(code)', 'id * 7', 'caption']) expect(sqlOf(result)).toContain(part);
  const { generated } = JSON.parse(readFileSync(result.files[1], 'utf8'));
  expect(generated).toMatchObject({ online: true, checksum: (await loadMigrations(config)).at(-1).checksum });
  expect((await checkProject(config)).findings).toEqual([]);
  expect(await amend(items(...kept, stock, caption))).toMatchObject({ status: 'no-change' });
});

test('--allow-drops is no consent to what goes missing later', async () => {
  const { amend } = await started(items(title, stock), items(title), { answers: { allowDrops: true } });
  await expect(amend(items())).rejects.toMatchObject({ code: 'question', hint: expect.not.stringContaining('stock') });
});

describe('a rename whose target is renamed again', () => {
  test('is a question', async () => {
    const { amend } = await renamed();
    await expect(amend(items(caption))).rejects.toMatchObject({ hint: expect.stringContaining('items.title=caption') });
  });

  test.each([
    ['its first name', caption, { rename: ['items.title=caption'] }],
    ['its name in between', caption, { rename: ['items.label=caption'] }],
    [
      'a hint',
      `@Column({ renamedFrom: 'label', options: { dataType: 'VARCHAR', length: 20 } }) caption!: string | null;`,
      {},
    ],
    [
      'its property',
      `@Column({ name: 'caption', options: { dataType: 'VARCHAR', length: 20 } }) label!: string | null;`,
      {},
    ],
  ])('is settled by %s', async (_, column, answers) => {
    const { amend } = await renamed();
    expect(sqlOf(await amend(items(column), { answers }))).toContain('RENAME COLUMN "title" TO "caption"');
  });

  test('is taken along by an expression, as is a renamed table', async () => {
    const rank = col('rank', int(required));
    const answers = { rename: ['items.title=label'], backfill: ['items.rank=length(label)'] };
    const { amend } = await started(items(title), items(label, rank), { answers });
    const rename = ['items=goods', 'goods.label=caption'];
    expect(sqlOf(await amend(table('goods', [id, caption, rank]), { answers: { rename } }))).toContain(
      'length("caption")',
    );
  });
});

test('a rename is taken back when the old name returns', async () => {
  const { amend } = await renamed();
  expect(sqlOf(await amend(items(title, label)))).toBe('ALTER TABLE "items" ADD COLUMN "label" varchar(20)');
});

test('a conversion to another kind of type is left out, with a warning', async () => {
  const { amend } = await started(items(title), items(col('title', int())), {
    answers: { using: ['items.title=length(title)'] },
  });
  const result = await amend(items(col('title', varchar(40))));
  expect(sqlOf(result)).not.toContain('length');
  expect(result.warnings).toEqual([
    { message: '--using items.title=length(title) no longer applies, and is left out.' },
  ]);
});

test('with no change left the pair is removed, but not by a dry run', async () => {
  const { project, amend } = await renamed();
  await amend(items(title), { dryRun: true });
  expect(project.migrationFiles()).toHaveLength(4);
  expect(await amend(items(title))).toMatchObject({ status: 'removed' });
  expect(project.migrationFiles()).toHaveLength(2);
});

test.each([
  ['up', (source) => source.replace('TO "label"', 'TO "Label"')],
  ['down', (source) => source.replace('TO "title"', 'TO "Title"')],
  ['options', (source) => source.replace('hazards:', `accepted: 'no code reads it', hazards:`)],
  ['transaction', (source) => source.replace('  up(', '  transaction = false;\n  up(')],
])('an edit of its %s is never overwritten, even once it is recorded', async (_, change) => {
  const { edit, contents, amend } = await renamed();
  edit(change);
  const [edited] = contents();
  const refusal = { code: 'usage', message: expect.stringContaining('edited by hand') };
  await expect(amend(items(label, stock))).rejects.toMatchObject(refusal);
  await amend(items(label, stock), { stateOnly: true });
  await expect(amend(items(label, stock, caption))).rejects.toMatchObject(refusal);
  expect(contents()).toEqual([edited, expect.stringContaining('column:items.stock')]);
});

test('layout and comments are no edit', async () => {
  const { edit, amend } = await renamed();
  edit((source) => `// Reviewed.\n${source.replaceAll(' RENAME', '\n  /* why */ RENAME').replaceAll('\n', '\r\n')}`);
  expect(await amend(items(label, stock))).toMatchObject({ status: 'created' });
});

test('an edit made while a question waits is not overwritten', async () => {
  const { edit, contents, amend } = await renamed();
  const missing = async () => (edit((source) => `${source}// Mine.\n`), { kind: 'dropped' });
  await expect(amend(items(), { questioner: { missing } })).rejects.toThrow('changed while');
  expect(contents()[0]).toContain('Mine.');
});

test('what has no generated steps is refused, and so is another name', async () => {
  const { config, amend } = await renamed();
  await expect(amend(items(label, stock), { name: 'other' })).rejects.toThrow('keeps the id');
  await createMigration(config, { stateOnly: true });
  await expect(amend(items(label, stock, caption))).rejects.toThrow('only records a change');
  await createMigration(config, { empty: true });
  await expect(amend(items(label))).rejects.toThrow('written by hand');
  await expect(createMigration(await createOfflineProject().config(), { amend: true })).rejects.toThrow('no migration');
});

test.each(['postgres', 'mysql'])(
  'on %s, a patch that stores no answers is amended unless its steps differ',
  async (engine) => {
    const { files, edit, amend } = await started(
      items(title, stock),
      items(label),
      { answers: { rename: ['items.title=label'], allowDrops: true } },
      engine,
    );
    const forget = () =>
      edit((json) => JSON.stringify({ ...JSON.parse(json), generated: undefined, hazards: undefined }), files[1]);
    forget();
    expect(sqlOf(await amend(items(label, caption)))).toMatch(/title. (TO )?.label/);
    forget();
    edit((source) => source.replace('varchar(20)', 'varchar(21)'));
    await expect(amend(items(label))).rejects.toThrow('cannot be told from one that was edited');
  },
);

describe('in a git repository', () => {
  const gitIn =
    ({ dir }) =>
    (...args) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd: dir,
        stdio: 'pipe',
      });

  test('amending warns of a migration that is pushed', async () => {
    const { project, amend } = await renamed();
    const git = gitIn(project);
    git('init');
    git('add', 'migrations');
    git('commit', '-m', 'Rename');
    expect((await amend(items(label, stock))).warnings).toEqual([]);
    git('update-ref', 'refs/remotes/origin/topic', 'HEAD');
    expect((await amend(items(label, caption))).warnings).toMatchObject([
      { message: expect.stringContaining('already pushed to origin/topic') },
    ]);
  });

  const rivals = {
    base: items(title),
    left: items(col('title', varchar(30))),
    right: items(col('title', varchar(40))),
  };

  test.each([
    ['left', 'right', 'main'],
    ['right', 'left', 'main'],
    ['left', 'right', 'trunk'],
  ])('a conflict tells me to regenerate %s, not the %s one of %s', async (mine, theirs, base) => {
    const { project, config, created } = await merge('postgres', rivals);
    const git = gitIn(project);
    const commit = (...names) => (
      git('add', ...names.map((name) => `migrations/${created[name].id}.*`)),
      git('commit', '-m', 'Add')
    );
    git('init', '-b', base);
    commit('base', theirs);
    git('switch', '-c', 'topic');
    commit(mine);
    expect((await checkProject(config)).findings).toMatchObject([
      { migration: created[mine].id, hint: expect.stringContaining(`migration:down ${created[mine].id}`) },
    ]);
  });

  test('amending the newest migration settles its conflict', async () => {
    const { project, config } = await merge('postgres', rivals);
    project.entities(rivals.right);
    await createMigration(config, { amend: true });
    expect(problemsOf(config)).toEqual([]);
  });
});
