import { ALL_ENGINES, ENGINES, createDatabase, createReference, expectSameRows, quote, type Engine } from '../support';
import { Trial, expectSameCatalog, showingSql } from './trial';

export interface Scenario {
  engines?: Engine[];
  /** Entity source. `v(a, b)` is `a` before the change and `b` after it. */
  schema(v: (before, after) => unknown, on: Record<Engine, boolean>): unknown;
  /** Absent: plain, and with ORM_TEST_ONLINE also online. */
  online?: boolean;
  /** Run before the change. */
  rows?: string[];
  /** As the flags give them. A function gets the engine, as `schema` does. */
  answers?: object;
  /** Probes after `up`: queries with their rows, and statements that the server takes or refuses. */
  returns?: Record<string, unknown[][]>;
  accepts?: string[];
  rejects?: string[];
  /** Queries with their rows after `down`. */
  restores?: Record<string, unknown[][]>;
  /** Values are meant to differ after `up`. */
  rewrites?: boolean;
  /** Values are meant to differ after `down`. */
  lossy?: boolean;
  /** Run before the second `up`, which needs what the first one dropped. */
  refill?: string[];
  /** Catalog lines that `down` cannot restore. */
  unrestorable?: RegExp;
  /** The change has no trace in the catalog that the judge reads. */
  invisible?: boolean;
  /** `up` fails so, and leaves the rows whole. Once they are deleted, it goes through. */
  fails?: RegExp;
  /** Nothing is generated: this is the error. */
  refused?: RegExp;
  /** The kinds among the hazards of `up`, in alphabetical order, without --online. */
  hazards?: string[];
  /** All that `check --db` may say it could not compare. */
  notCompared?: RegExp;
}

// The tests are not type-checked, so a misspelt key would assert nothing.
const KEYS = `engines schema online rows answers returns accepts rejects restores rewrites lossy refill unrestorable
  invisible fails refused hazards notCompared`.split(/\s+/);

// The random changes cover online plans in every run.
const ALSO_ONLINE = Boolean(process.env.ORM_TEST_ONLINE);

const databases = {};

beforeAll(async () => {
  for (const engine of ENGINES) databases[engine] = [await createDatabase(engine), await createReference(engine)];
});

/**
 * Takes a populated database from one schema to the next. The server's own catalog judges: migrated equals freshly
 * built, the rows are the same, there is no second diff and no drift, `down` restores, and `up` works again.
 */
export function scenario(name: string, spec: Scenario): void {
  const unknown = Object.keys(spec).find((key) => !KEYS.includes(key));
  if (unknown) throw new Error(`The scenario "${name}" has the unknown key "${unknown}".`);

  for (const engine of spec.engines ?? ALL_ENGINES) {
    (ENGINES.includes(engine) ? test : test.skip)(`${name} (${engine}${spec.online ? ', online' : ''})`, async () => {
      await play(spec, engine, spec.online === true);
      if (!ALSO_ONLINE || spec.online !== undefined || spec.refused || !(await differsOnline(spec, engine))) return;
      await play(spec, engine, true).catch((cause) => {
        throw new Error(`With --online: ${cause.message}`, { cause });
      });
    });
  }
}

function changeOf({ schema, answers }: Scenario, engine: Engine) {
  const on = { postgres: false, mariadb: false, mysql: false, [engine]: true };
  return {
    before: schema((old) => old, on),
    after: schema((_, next) => next, on),
    answers: typeof answers === 'function' ? answers(on) : answers,
  };
}

async function differsOnline(spec: Scenario, engine: Engine): Promise<boolean> {
  const { before, after, answers } = changeOf(spec, engine);
  const trial = await Trial.offline(engine);
  await trial.generate(before);
  const stepsOf = async (online: boolean) => {
    const { up, down } = await trial.generate(after, { answers, online, dryRun: true });
    return JSON.stringify([up, down]);
  };
  return (await stepsOf(false)) !== (await stepsOf(true));
}

async function play(spec: Scenario, engine: Engine, online: boolean) {
  const { before, after, answers } = changeOf(spec, engine);
  const [db, spare] = databases[engine];
  const trial = await Trial.of(db, before);
  await db.run(...(spec.rows ?? []));
  const old = { catalog: await db.catalog(), rows: await db.rows(), files: trial.project.migrationFiles() };

  const generating = trial.generate(after, { answers, online });
  if (spec.refused) {
    const error = await generating.catch((thrown) => thrown);
    expect(`${error.message}\n${error.hint}`).toMatch(spec.refused);
    return expect(trial.project.migrationFiles()).toEqual(old.files);
  }
  const created = await generating;
  await showingSql(created, async () => {
    expect(created.status).toBe('created');
    if (spec.hazards && !online)
      expect([...new Set(created.hazards.map(({ kind }) => kind))].sort()).toEqual(spec.hazards);
    // Most scenarios leave their foreign keys without an index, to stay short.
    expect(created.warnings.filter(({ message }) => !message.includes('has no index'))).toEqual([]);
    if (spec.fails) await failAndClear(trial, spec.fails, old.rows);

    await trial.up();
    const catalog = await db.catalog();
    expect(catalog.join() === old.catalog.join()).toBe(spec.invisible === true);
    if (!spec.rewrites && !spec.fails) expectSameRows(await db.rows(), old.rows);
    await probe(db, spec);
    expect((await trial.generate(after)).status).toBe('no-change');
    const isForeseen = (message) => message.startsWith('not compared') && spec.notCompared?.test(message);
    expect((await trial.drift()).filter((message) => !isForeseen(message))).toEqual([]);
    await Trial.of(spare, after);
    expectSameCatalog(catalog, await spare.catalog(), 'after up');

    await trial.down();
    const restorable = (lines) => lines.filter((line) => !spec.unrestorable?.test(line));
    expectSameCatalog(restorable(await db.catalog()), restorable(old.catalog), 'after down');
    if (!spec.lossy && !spec.fails) expectSameRows(await db.rows(), old.rows);
    await probe(db, { returns: spec.restores });

    await db.run(...(spec.refill ?? []));
    await trial.up();
    expectSameCatalog(await db.catalog(), catalog, 'after the second up');
  });
}

async function failAndClear(trial: Trial, reason: RegExp, rows) {
  await expect(trial.up()).rejects.toThrow(reason);
  const left = await trial.db.rows();
  for (const [table, { names }] of rows) expect(left.get(table)?.names).toEqual(expect.arrayContaining(names));
  expectSameRows(left, rows);
  for (const table of rows.keys()) await trial.db.run(`DELETE FROM ${quote(table)}`);
}

async function probe(db, { returns = {}, accepts = [], rejects = [] }: Partial<Scenario>) {
  for (const [sql, rows] of Object.entries(returns)) {
    const expected = rows.map((row) => row.map((value) => (value === null ? null : String(value))));
    expect({ sql, rows: await db.query(sql) }).toEqual({ sql, rows: expected });
  }
  for (const sql of accepts) expect({ sql, error: await db.errorOf(sql) }).toEqual({ sql });
  for (const sql of rejects) {
    // A probe with a mistake in it would be refused too.
    const error = (await db.errorOf(sql))?.message ?? 'accepted';
    expect(`${sql}: ${error}`).not.toMatch(
      /: accepted$|syntax error|SQL syntax|does not exist|doesn't exist|Unknown column/,
    );
  }
}
