import { checkReplay } from '../check/helpers';
import { createDatabase, describeEngines, POSTGRES } from '../support';
import { col, id, table } from '../support/source';
import { Trial } from './trial';

const settings = table('settings', [id]);
const items = table('items', [id], { schema: 'stock' });
const extension = (name, options = {}) => `defineExtension('${name}', ${JSON.stringify(options)});`;
const labels = table('labels', [id, col('text', { dataType: 'citext' })]);

describeEngines(
  'schemas and extensions under an ordinary account',
  (engine) => {
    /** OWNER and DB in the administrator's statements stand for the account and its database. */
    async function prepared(...statements: string[]) {
      const trial = await Trial.of(await createDatabase(engine), settings);
      const { db } = trial;
      await db.asAdministrator(...statements.map((sql) => sql.replace('OWNER', db.owner).replace('DB', db.name)));
      const names = `SELECT nspname FROM pg_namespace WHERE nspname = 'stock'
        UNION ALL SELECT extname FROM pg_extension WHERE extname <> 'plpgsql' ORDER BY 1`;
      return { trial, db, present: async () => (await db.query(names)).flat() };
    }

    const NO_SCHEMAS = 'REVOKE CREATE ON DATABASE DB FROM OWNER';

    test('down removes those that the migration made', async () => {
      const { trial, present } = await prepared();
      await trial.generate([settings, items, extension('citext'), labels]);
      await trial.up();
      expect(await present()).toEqual(['citext', 'stock']);
      await trial.down();
      expect(await present()).toEqual([]);
    });

    test.each([
      ['it could not make again', [NO_SCHEMAS, 'CREATE SCHEMA stock AUTHORIZATION OWNER']],
      ['another account owns', ['CREATE SCHEMA stock', 'GRANT ALL ON SCHEMA stock TO OWNER']],
      ['has grants', ['CREATE SCHEMA stock AUTHORIZATION OWNER', 'GRANT USAGE ON SCHEMA stock TO PUBLIC']],
    ])('a schema that %s is used and left, as is an extension', async (_, statements) => {
      const { trial, present } = await prepared('CREATE EXTENSION citext', ...statements);
      await trial.generate([settings, items, extension('citext'), labels]);
      await trial.up();
      expect(await trial.drift()).toEqual([]);
      await trial.down();
      expect(await present()).toEqual(['citext', 'stock']);

      await trial.up();
      await trial.generate(settings, { answers: { allowDrops: true } });
      await trial.up();
      expect(await present()).toEqual(['citext', 'stock']);
    });

    test('what takes an administrator says so, and goes through once that is done', async () => {
      const { trial, db } = await prepared(NO_SCHEMAS);
      await trial.generate([settings, items, extension('pageinspect')]);
      await expect(trial.up()).rejects.toThrow(/permission denied[^]*administrator/);
      await db.asAdministrator(`CREATE SCHEMA stock AUTHORIZATION ${db.owner}`, 'CREATE EXTENSION pageinspect');
      await trial.up();

      await trial.generate([settings, items, extension('pageinspect', { schema: 'stock' })]);
      await expect(trial.up()).rejects.toThrow(/must be owner[^]*administrator/);
      await db.asAdministrator('ALTER EXTENSION pageinspect SET SCHEMA stock');
      await trial.up();
      expect(await trial.drift()).toEqual([]);
    });

    test('a scratch database may hold those of an administrator, and keeps them', async () => {
      const { trial } = await prepared();
      await trial.generate([settings, items, extension('pageinspect')]);
      const scratch = await createDatabase(engine);
      expect(await checkReplay(trial.config, { scratchUrl: scratch.url })).toMatchObject([
        { code: 'replay-failed', hint: expect.stringContaining('same extensions') },
      ]);

      await scratch.asAdministrator(
        `REVOKE CREATE ON DATABASE ${scratch.name} FROM ${scratch.owner}`,
        `CREATE SCHEMA stock AUTHORIZATION ${scratch.owner}`,
        `COMMENT ON SCHEMA stock IS 'Goods'`,
        'CREATE EXTENSION pageinspect',
      );
      const before = await scratch.catalog();
      expect(await checkReplay(trial.config, { scratchUrl: scratch.url })).toEqual([]);
      expect(await scratch.catalog()).toEqual(before);
    });
  },
  POSTGRES,
);
