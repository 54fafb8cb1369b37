import { MigrationManager } from '../../src/api';
import { POSTGRES, Project, createDatabase, createFolder, describeEngines } from '../support';
import { code, col, id, table, trigger, varchar } from '../support/source';

const body = code('`BEGIN\n  NEW.name = trim(NEW.name);\n  RETURN NEW;\nEND;`');
const cafes = table('cafés', [
  id,
  col('name', varchar(20, { defaultValue: 'crème' })),
  trigger({ name: 'trim', timing: 'BEFORE', event: 'INSERT', triggerFunction: body }),
]);

const SAVED = {
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'without a last line end': (text) => text.trimEnd(),
  'as UTF-16 LE with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'as UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

describeEngines(
  'a whole project',
  (engine) => {
    let project, manager, originals;

    beforeAll(async () => {
      project = new Project(engine, await createDatabase(engine), createFolder('my café (2) '));
      project.configure({ url: '${SAVED_URL}', ignore: 'thé_*' });
      project.write('.env', `DRINK=thé\nSAVED_URL=${project.db.url}\n`);
      project.entities(cafes);
      manager = new MigrationManager(project.dir);
      await manager.createMigration('première');
      await manager.migrate('up');
      const names = ['orm.config.json', '.env', 'entities/schema.ts', ...project.migrationFiles()];
      originals = names.map((name) => [name, project.read(name)]);
    });

    const save = (encode) => originals.forEach(([name, text]) => project.write(name, encode(text)));

    test.each(Object.entries(SAVED))('saved %s is unchanged, and not edited', async (_, encode) => {
      save(encode);
      expect(await manager.check({ db: true })).toEqual({ ok: true, findings: [] });
    });

    test('has each file that is in a legacy code page named, with the line', async () => {
      for (const [name, text] of originals) {
        save((original) => original);
        project.write(name, Buffer.from(text, 'latin1'));
        const [problem] = await manager.check({ db: true }).then(
          ({ findings }) => findings,
          (error) => [error],
        );
        const line = text.split('\n').findIndex((each) => /[éè]/.test(each)) + 1;
        expect([problem.message, problem.location]).toEqual([
          expect.stringContaining('neither UTF-8 nor UTF-16'),
          { file: project.path(name), line },
        ]);
      }
    });
  },
  POSTGRES,
);
