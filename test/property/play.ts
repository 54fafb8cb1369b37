import fc from 'fast-check';
import { Trial, expectSameCatalog, showingSql } from '../changes/trial';
import { quote } from '../support';
import { randomAccess, ROLES, withAccess } from './access';
import { randomChange } from './edits';
import { answersFor, entitiesOf, pathOf } from './entities';
import { byUid, isRequired } from './model';
import { expectRowsAfterDown, expectRowsAfterUp, insertRows, sqlName } from './rows';

/** Random changes as entity source, which is also how a counterexample is printed. */
export function writtenChanges(engine, { access = false } = {}) {
  const secured = () =>
    fc.tuple(randomChange(engine), randomAccess).map(([change, seeds]) => withAccess(change, seeds));
  return (access ? secured() : randomChange(engine))
    .map(({ before, after }) => ({
      models: { before, after },
      settings: access ? { roles: ROLES } : {},
      before: entitiesOf(before, engine),
      after: entitiesOf(after, engine),
      answers: answersFor(before, after, engine),
    }))
    .filter(({ before, after }) => before.join() !== after.join())
    .map((change) => Object.assign(change, { [fc.toStringMethod]: () => describe(change) }));
}

function describe({ before, after, answers }) {
  return ['', '// before', ...before, '// after', ...after, JSON.stringify(answers)].join('\n');
}

export async function play([db, spare], { models, settings, before, after, answers }, online, pick) {
  const trial = await Trial.of(db, before, settings);
  await insertRows(db, models.before);
  const old = await catalogOf(db);
  const created = await trial.generate(after, { answers, online });

  await showingSql(created, async () => {
    await trial.up();
    const catalog = await catalogOf(db);
    await expectRowsAfterUp(db, models.before, models.after);
    await Trial.of(spare, after, settings);
    expectSameCatalog(catalog, await catalogOf(spare), 'after up');
    expect((await trial.generate(after)).status).toBe('no-change');
    expect(await trial.drift()).toEqual([]);
    await trial.pullInto(spare);
    expectSameCatalog(await catalogOf(spare), catalog, 'after a pull');

    if (created.status === 'created') {
      await trial.down();
      expectSameCatalog(restorable(await catalogOf(db), models), restorable(old, models), 'after down');
      await expectRowsAfterDown(db, models.before, models.after);
      await trial.up();
      expectSameCatalog(await catalogOf(db), catalog, 'after the second up');
    }

    await changeByHand(db, models.after, pick);
    expect(await trial.drift()).not.toEqual([]);
  });
}

/** The order of a table's columns is not tracked, and a view of `*` inherits it. */
export async function catalogOf(db) {
  // The server numbers the copies that a foreign key has for each partition it refers to, in the order of their making.
  const lines = (await db.catalog()).filter((line) => !/REFERENCES (.*\.)?(part|rest)_\d/.test(line));
  return lines.map((line) =>
    line.startsWith('view ')
      ? line
          .split(/[\s,]+/)
          .sort()
          .join(' ')
      : line,
  );
}

/** Once its values are gone, a required column may come back nullable, and a foreign key unvalidated. */
function restorable(catalog, { before, after }) {
  const lost = before.tables.flatMap((table) => {
    const kept = byUid(after.tables, table.uid)?.columns;
    const columns = table.columns.filter((column) => kept && !byUid(kept, column.uid) && isRequired(column, table));
    return columns.map(({ name }) => `column ${pathOf(table)} | ${name} |`);
  });
  return catalog.map((line) =>
    lost.some((start) => line.replaceAll('"', '').startsWith(start))
      ? line.replace(/ \| (t|f|YES|NO) \| (NULL|∅)?/, ' | ')
      : line.replace(/ NOT VALID$/, ''),
  );
}

/** Tries each kind of meddling in turn, from a random one, until the server takes one and its catalog shows it. */
async function changeByHand(db, model, pick) {
  const table = model.tables[pick % model.tables.length];
  // MariaDB takes a default for a computed column, which then means nothing.
  const plain = table.columns.filter(({ computed }) => !computed);
  const column = quote(plain[(pick >> 3) % plain.length].name);
  const alter = `ALTER TABLE ${sqlName(table)}`;
  const statements = [
    `${alter} ADD COLUMN by_hand integer`,
    `${alter} RENAME COLUMN ${column} TO by_hand`,
    `${alter} ALTER COLUMN ${column} SET DEFAULT '7'`,
    `${alter} ALTER COLUMN ${column} DROP NOT NULL`,
    `${alter} ALTER COLUMN ${column} TYPE numeric(9, 1)`,
    `${alter} MODIFY ${column} varchar(33)`,
    `${alter} DROP COLUMN ${column}`,
    `${alter} ADD CONSTRAINT by_hand CHECK (${column} IS NULL OR 1 = 1)`,
    `CREATE INDEX by_hand ON ${sqlName(table)} (${column})`,
    `CREATE VIEW by_hand AS SELECT 1 AS one`,
    `CREATE POLICY by_hand ON ${sqlName(table)} USING (true)`,
    `${alter} DISABLE ROW LEVEL SECURITY`,
    ...(table.access ? [`GRANT DELETE ON ${sqlName(table)} TO ${ROLES[0]}`] : []),
    ...model.domains.map(({ name }) => `ALTER DOMAIN ${quote(name)} SET DEFAULT 7`),
    ...model.views.map(({ name }) => `DROP VIEW ${quote(name)}`),
    ...table.indexes.flatMap(({ uid }) => [`DROP INDEX index_${uid}`, `${alter} DROP INDEX index_${uid}`]),
    ...table.triggers.flatMap(({ uid }) => [`DROP TRIGGER trigger_${uid}`, `${alter} DISABLE TRIGGER trigger_${uid}`]),
  ];
  const catalog = (await catalogOf(db)).join();
  const first = (pick >> 6) % statements.length;
  for (const sql of [...statements.slice(first), ...statements]) {
    const isTaken = await db.run(sql).then(
      () => true,
      () => false,
    );
    if (isTaken && (await catalogOf(db)).join() !== catalog) return;
  }
}
