import { failureOf, guard, ONE } from '../running/helpers';
import { describeEngines, POSTGRES } from '../support';
import { col, id, int, ref, table, varchar } from '../support/source';
import { deployed, items, price } from './deployment';

const FORCE = 'ALTER TABLE items ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY';
const IS_FORCED = `SELECT relforcerowsecurity FROM pg_class WHERE relname = 'items'`;

describeEngines(
  'rows that forced row security hides from the owner',
  (engine) => {
    test.each([false, true])('stop a guard, and pass it once they fit (online: %s)', async (online) => {
      const trial = await deployed(engine, items(price(4)));
      await trial.db.run('INSERT INTO items (price) VALUES (1.2345)', FORCE);
      await trial.generate(items(price(2)), { online });
      expect((await failureOf(trial.up())).message).toContain('do not fit');
      expect(await trial.db.asAdministrator('SELECT price FROM items')).toEqual([['1.2345']]);
      await trial.db.asAdministrator('UPDATE items SET price = 1.25');
      await trial.up();
      expect(await trial.db.query(IS_FORCED)).toEqual([['t']]);
    });

    test.each([false, true])('are reached by a backfill (online: %s)', async (online) => {
      const trial = await deployed(engine, items(col('title', varchar(20))));
      await trial.db.run(`INSERT INTO items (title) VALUES ('Lamp')`, FORCE);
      const answers = { backfill: ['items.slug=lower(title)'], drop: ['items.title'] };
      await trial.generate(items(col('slug', varchar(20))), { answers, online });
      await trial.up();
      expect(await trial.db.asAdministrator('SELECT slug FROM items')).toEqual([['lamp']]);
      expect(await trial.db.query(IS_FORCED)).toEqual([['t']]);
    });

    test.each([false, true])('count when a foreign key is validated (online: %s)', async (online) => {
      const trial = await deployed(engine, [table('shops', [id]), items(col('shop', int()))]);
      await trial.db.run('INSERT INTO items (shop) VALUES (7)', FORCE);
      await trial.generate([table('shops', [id]), items(ref('shop', 'shops'))], { online });
      expect((await failureOf(trial.up())).message).toContain('violates foreign key');
      await trial.db.run('INSERT INTO shops (id) VALUES (7)');
      await trial.up();
      expect(await trial.db.query(IS_FORCED)).toEqual([['t']]);
    });

    test('are reached by the data steps of an earlier release, which state no settings', async () => {
      const trial = await deployed(engine, items(col('title', varchar(20))));
      await trial.db.run(`INSERT INTO items (id, title) VALUES (7, 'Lamp')`, FORCE);
      const up = [
        `ALTER TABLE "items" ADD "slug" text, ADD "rank" integer, ADD "tag" text DEFAULT ''`,
        'UPDATE "items"\n  SET "slug" = lower(title)\n  WHERE "slug" IS NULL',
        `UPDATE "items" SET "tag" = NULL WHERE "tag" = ''`,
        `UPDATE "items" AS target SET "rank" = numbered.n
          FROM (SELECT ctid AS address, row_number() OVER () AS n FROM "items") AS numbered
          WHERE target.ctid = numbered.address`,
        `SELECT setval('"items_id_seq"', max("id")) FROM "items" HAVING max("id") >= 1`,
      ];
      trial.project.migration(ONE, { up });
      await trial.up();
      const filled = await trial.db.asAdministrator(`SELECT slug, tag, rank, nextval('items_id_seq') FROM items`);
      expect(filled).toEqual([['lamp', null, '1', '8']]);
    });

    test('stay hidden from a hand-written statement that follows a guard', async () => {
      const trial = await deployed(engine, items());
      await trial.db.run('INSERT INTO items DEFAULT VALUES', FORCE);
      trial.project.migration(ONE, { up: [guard('SELECT 1 FROM items WHERE id < 0', 'no'), 'DELETE FROM items'] });
      await trial.up();
      expect(await trial.db.asAdministrator('SELECT count(*) FROM items')).toEqual([['1']]);
    });

    test("stop a guard on someone else's table, and the error names the way out", async () => {
      const trial = await deployed(engine, items());
      await trial.db.asAdministrator(
        'CREATE TABLE theirs ()',
        'GRANT SELECT ON theirs TO PUBLIC',
        'ALTER TABLE theirs ENABLE ROW LEVEL SECURITY',
      );
      trial.project.migration(ONE, { up: [guard('SELECT 1 FROM theirs', 'has rows')] });
      expect((await failureOf(trial.up())).message).toContain('BYPASSRLS');
    });
  },
  POSTGRES,
);
