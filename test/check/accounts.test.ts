import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { generate } from '../branches/helpers';
import { failureOf } from '../running/helpers';
import { createProject, describeEngines, onCleanup, onServer } from '../support';
import { col, id, int, ref, table, trigger, view } from '../support/source';
import { define } from './comparing';
import { checkDatabase, checkReplay } from './helpers';

describeEngines('an account that may only read', (engine) => {
  const postgres = engine === 'postgres';

  async function deployed() {
    const project = await createProject(engine);
    const { db } = project;
    const triggerFunction = postgres ? 'BEGIN RETURN NEW; END;' : `SET NEW.age = '1'`;
    await generate(project, 'initial', [
      table('people', [
        id,
        col('age', int({ check: 'age != 13' })),
        trigger({ name: 'touch', timing: 'BEFORE', event: 'UPDATE', triggerFunction }),
      ]),
      table('pets', [id, ref('owner', 'people', { onDelete: 'CASCADE' })]),
      view('adults', 'SELECT id FROM people WHERE age >= 18'),
      define('Function', {
        name: 'one',
        returns: 'int',
        ...(postgres ? { language: 'sql', body: 'SELECT 1' } : { attributes: 'NO SQL', body: 'RETURN 1' }),
      }),
    ]);
    await migrateUp(await project.config());
    const user = postgres ? db.name : `${db.name}@'%', ${db.name}@localhost`;
    await onServer(engine, `CREATE USER ${user}`);
    onCleanup(() => db.drop().then(() => onServer(engine, `DROP USER ${user}`)));
    const grant = (...privileges) => db.asAdministrator(...privileges.map((each) => `GRANT ${each} TO ${user}`));
    await grant(postgres ? 'SELECT ON orm_migrations, orm_migrations_journal' : `SELECT ON ${db.name}.*`);
    const url = Object.assign(new URL(db.url), { username: db.name, password: '' }).href;
    return { db, grant, config: await project.config({ url }) };
  }

  it('gets notices for what it cannot see, and none with the privileges that the docs name', async () => {
    const { db, grant, config } = await deployed();
    expect(new Set((await checkDatabase(config)).map(({ code }) => code))).toEqual(new Set(['not-compared']));
    if (postgres) await grant('SELECT ON people');
    else
      await grant(
        `SHOW VIEW, TRIGGER, EVENT ON ${db.name}.*`,
        engine === 'mysql' ? 'SHOW_ROUTINE ON *.*' : 'SELECT ON mysql.proc',
      );
    expect(await checkDatabase(config)).toEqual([]);
  });

  it('replays on the embedded database, or is told of --scratch-url', async () => {
    const replay = checkReplay((await deployed()).config);
    if (postgres)
      expect(await replay).toMatchObject([{ severity: 'notice', message: expect.stringContaining('embedded') }]);
    else await expect(replay).rejects.toMatchObject({ hint: expect.stringContaining('--scratch-url') });
  });
});

describeEngines('an account that may create nothing', (engine) => {
  async function refusal(settings = {}) {
    const project = await createProject(engine, settings);
    const { db } = project;
    await generate(project, 'initial', table('people', [id]));
    const [revoke, from] = ['REVOKE CREATE ON', `FROM ${db.owner}`];
    if (engine !== 'postgres') await db.asAdministrator(`${revoke} ${db.name}.* ${from}`);
    else await db.asAdministrator(`${revoke} SCHEMA public ${from}, PUBLIC`, `${revoke} DATABASE ${db.name} ${from}`);
    const { message, hint } = await failureOf(migrateUp(await project.config()));
    return `${message}\n${hint}`;
  }

  it('is told what could not be created, and who can help', async () => {
    expect(await refusal()).toMatch(/cannot create the history table .*orm_migrations.*denied.*\n.*administrator/);
    if (engine === 'postgres')
      expect(await refusal({ schema: 'crm' })).toMatch(/"crm" does not exist.*\n.*administrator/);
  });
});
