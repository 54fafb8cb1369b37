import fc from 'fast-check';
import { createDatabase, createProject, describeEngines, type Project } from '../support';
import { Checkout, EDITS, identityOf } from './checkout';
import { managerOf } from './helpers';

const { ORM_TEST_RUNS = 1, ORM_TEST_SEED = 1, ORM_TEST_PATH } = process.env;

const ACTS = [
  'edit',
  'edit',
  'edit',
  'edit',
  'amend',
  'amend',
  'switch',
  'switch',
  'switch',
  'rebase',
  'rebase',
  'delete',
  'undo',
];
const step = fc.record({ act: fc.constantFrom(...ACTS), edit: fc.constantFrom(...EDITS), choice: fc.nat(59) });
const day = fc.noShrink(fc.noBias(fc.array(step, { minLength: 14, maxLength: 14 })));

const questioner = {
  async missing({ path, candidates }) {
    const to = candidates.find((name) => identityOf(name) === identityOf(path.split('.').at(-1)));
    return to ? { kind: 'renamed', to } : { kind: 'dropped' };
  },
};

describeEngines('a random day in a git repository', (engine) => {
  test(
    'leaves the database as a fresh one, and loses only the values that it asked about',
    async () => {
      const property = fc.asyncProperty(day, async (steps) => {
        const project = await createProject(engine);
        const checkout = new Checkout(project);
        checkout.edit('column', 0);
        await follow(project, checkout, false);
        for (const each of steps) await follow(project, checkout, act(project, checkout, each));
        await project.db.drop();
      });
      await fc.assert(property, { numRuns: Number(ORM_TEST_RUNS), seed: Number(ORM_TEST_SEED), path: ORM_TEST_PATH });
    },
    120_000 * Number(ORM_TEST_RUNS),
  );
});

/** Returns whether to amend. */
function act(project: Project, checkout: Checkout, { act: kind, edit, choice }): boolean {
  const branch = `b${choice % 3}`;
  const ids = idsOf(project);
  if (kind === 'edit' || kind === 'amend') checkout.edit(edit, choice);
  if (kind === 'switch' && !checkout.git('switch', branch)) checkout.git('switch', '-c', branch, 'HEAD~');
  if (kind === 'rebase' && !checkout.git('rebase', branch)) checkout.git('rebase', '--abort');
  if (kind === 'delete') remove(project, ids[choice % ids.length]);
  if (kind === 'undo') checkout.git('reset', '--hard', 'HEAD~');
  return kind === 'amend';
}

async function follow(project: Project, checkout: Checkout, amend: boolean): Promise<void> {
  checkout.writeEntities();
  const before = await valuesOf(project);
  const { losses, applied, generated } = await developAsAsked(project, `m${checkout.next()}`, amend);
  if (generated.status !== 'no-change' || !checkout.git('diff', '--quiet', 'HEAD')) checkout.commit();

  const fresh = await createDatabase(project.engine);
  await managerOf(project, fresh.url).migrate('up');
  expect(await project.db.catalog()).toEqual(await fresh.catalog());
  await fresh.drop();

  const after = await valuesOf(project);
  const agreed = losses.map((loss) => /(?:table|column) (\S+),/.exec(loss)[1]);
  for (const [key, { table, column, value }] of before) {
    const isAgreed = agreed.includes(table) || agreed.includes(`${table}.${column}`);
    const isDropped = checkout.dropped.has(identityOf(column)) && applied.length > 0 && !after.has(key);
    if (!isDropped) expect({ key, kept: after.get(key)?.value === value }).toEqual({ key, kept: !isAgreed });
  }
  await fill(project, checkout.next());
}

/** Does what the errors advise: regenerates after a conflict, and agrees to a loss once it has seen nothing change. */
async function developAsAsked(project: Project, name: string, amend: boolean) {
  const state = async () => [await project.db.rows(), project.migrationFiles().map((file) => project.read(file))];
  for (let yes = false; ;) {
    const before = await state();
    try {
      return await managerOf(project).migrateDev(amend ? undefined : name, { amend, questioner, yes });
    } catch (error) {
      if (yes || !['patches', 'question'].includes(error.code)) throw error;
      expect(await state()).toEqual(before);
      if (error.code === 'patches') remove(project, idsOf(project).at(-1));
      yes = error.code === 'question';
    }
  }
}

const idsOf = (project: Project) => [...new Set(project.migrationFiles().map((file) => file.split('.')[0]))];
const remove = (project: Project, id: string) => project.remove(`${id}.migration.ts`, `${id}.ingot.json`);

async function valuesOf(project: Project) {
  const cells = [...(await project.db.rows())].flatMap(([table, { rows }]) =>
    Object.entries(rows[0] ?? {}).map(([column, value]) => ({ table, column, value })),
  );
  const held = cells.filter(({ value }) => value !== null);
  return new Map(held.map((cell) => [`${identityOf(cell.table)}.${identityOf(cell.column)}`, cell]));
}

/** Some tables and columns stay empty for a while. A key points at the one row of its table. */
async function fill(project: Project, serial: number): Promise<void> {
  const tables = [...(await project.db.rows())];
  const isDue = (name: string) => (Number(identityOf(name).slice(1)) + serial) % 4 > 0;
  for (const [table, { rows }] of tables)
    if (rows.length === 0 && isDue(table)) await project.db.run(`INSERT INTO ${table} (id) VALUES (1)`);
  for (const [table, { names }] of tables) {
    for (const name of names.filter((each) => each !== 'id' && isDue(each)))
      await project.db
        .run(`UPDATE ${table} SET ${name} = '1'`)
        .catch((error) => expect(error.message).toMatch(/foreign key/));
  }
}
