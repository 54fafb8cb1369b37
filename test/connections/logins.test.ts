import { withConnection } from '../../src/dialects/shared/connection/driver';
import { failureOf, setUp } from '../running/helpers';
import { describeEngines, MYSQL_FAMILY, POSTGRES } from '../support';
import { freePort } from '../support/servers/process.mjs';

const labelAt = (config, url: string) => withConnection({ ...config, url }, async ({ label }) => label);

describeEngines('a URL', (engine) => {
  test('leads past a host that is down, and warns once of what has no effect', async () => {
    const { project, db } = await setUp(engine);
    const url = `${db.url.replace('@', `@127.0.0.1:${await freePort()},`)}?pool_size=5`;
    const { stdout, stderr } = await project.cli('migrate', 'status', '--json', '--url', url);
    expect(JSON.parse(stdout).database).toContain(`@${new URL(db.url).host}/${db.name}`);
    expect(stderr.match(/warning: .*"pool_size"/g)).toHaveLength(1);
  });
});

describeEngines(
  'a URL',
  (engine) => {
    test('passes over a server of the wrong kind', async () => {
      const { db, config } = await setUp(engine);
      const readOnly = `${db.url}?options=-c%20default_transaction_read_only=on&target_session_attrs=`;
      for (const kind of ['read-only', 'primary', 'prefer-standby'])
        expect(await labelAt(config, readOnly + kind)).toContain(db.name);
      for (const kind of ['read-write', 'standby']) {
        expect((await failureOf(labelAt(config, readOnly + kind))).message).toContain(
          `primary and read-only, but target_session_attrs asks for ${kind}`,
        );
      }
    });

    test('is completed by the environment, also where the config has a schema', async () => {
      const { project, db } = await setUp(engine, { schema: 'crm' });
      const { hostname, port, username, password } = new URL(db.url);
      const account = { PGUSER: username, PGPASSWORD: password, PGDATABASE: db.name };
      Object.assign(project.env, account, { PGOPTIONS: '-c app.note=kept', PGTZ: 'Asia/Tokyo' });
      project.migration('20270101000000_note', {
        up: [`CREATE TABLE seen AS SELECT current_setting('app.note') AS note, current_setting('TimeZone') AS zone`],
      });
      await project.cli('migrate', 'up', '--url', `postgres://${hostname}:${port}`);
      expect(await db.query('SELECT * FROM crm.seen')).toEqual([['kept', 'Asia/Tokyo']]);
    });
  },
  POSTGRES,
);

describeEngines(
  'an account with a password',
  (engine) => {
    test('takes it from MYSQL_PWD', async () => {
      const { project, db } = await setUp(engine);
      await db.asAdministrator(`ALTER USER ${db.owner} IDENTIFIED BY 'hunter2'`);
      const url = Object.assign(new URL(db.url), { password: '' }).href;
      Object.assign(project.env, { MYSQL_PWD: 'hunter2' });
      expect((await project.cli('migrate', 'status', '--url', url)).output).not.toContain('hunter2');
    });

    if (engine !== 'mysql') return;
    test("logs in without TLS only with the server's key, or leave to fetch it", async () => {
      const { project, db, config } = await setUp(engine);
      // A new password also empties the server's cache, which would let any client in.
      const renew = () =>
        db.asAdministrator(`ALTER USER ${db.owner} IDENTIFIED WITH caching_sha2_password BY 'hunter2'`);
      const url = `${Object.assign(new URL(db.url), { password: 'hunter2' }).href}?sslmode=disable`;
      const [[, key]] = await db.asAdministrator(`SHOW STATUS LIKE 'Caching_sha2_password_rsa_public_key'`);
      project.write('key.pem', key);
      for (const leave of ['allowPublicKeyRetrieval=true', 'server-public-key-path=key.pem']) {
        await renew();
        expect((await failureOf(labelAt(config, url))).hint).toContain('allowPublicKeyRetrieval=true');
        expect(await labelAt(config, `${url}&${leave}`)).toContain(db.name);
      }
    });
  },
  MYSQL_FAMILY,
);
