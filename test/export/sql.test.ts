import { exportSchema } from '../../src/export/export-schema';
import { createDatabase, createProject, describeEngines, POSTGRES } from '../support';
import { clientOf, runInClient } from '../support/client';
import { col, enumOf, id, index, int, ref, table, trigger, varchar, view } from '../support/source';

function schema(engine) {
  const postgres = engine === 'postgres';
  const triggerFunction = postgres
    ? `BEGIN\n  -- it's a comment; $$\n  NEW.title = NEW.title || ';;';\n  NEW.size = 1;\n  RETURN NEW;\nEND;`
    : `BEGIN\n  -- it's a comment; $$\n  SET NEW.title = CONCAT(NEW.title, ';;');\n  SET NEW.size = 1;\nEND`;
  const routine = postgres
    ? { language: 'plpgsql', body: 'DECLARE m integer := n; BEGIN RETURN m * 2; END;' }
    : { attributes: 'DETERMINISTIC', body: 'BEGIN DECLARE m integer DEFAULT n; RETURN m * 2; END' };
  return [
    table(
      'people',
      [id, col('name', varchar(20, { defaultValue: "Zoë's; \\g 😀" })), ref('best_id', 'notes')],
      postgres ? {} : { charset: 'utf8mb4' },
    ),
    table('notes', [
      trigger({ name: 'stamp', timing: 'BEFORE', event: 'INSERT', triggerFunction }),
      index('by_title', ['title']),
      id,
      col('title', varchar(20)),
      col('size', int({ check: 'size >= 0' })),
      col('state', enumOf(['a;b', 'c']), { name: 'the;state' }),
      ref('person_id', 'people'),
    ]),
    view('titles', 'SELECT title FROM notes -- every one'),
    `export const twice = defineFunction(${JSON.stringify({ name: 'twice', parameters: 'n integer', returns: 'integer', ...routine })});`,
  ];
}

describeEngines('schema:export --format sql', (engine) => {
  const withClient = clientOf(engine) ? it : it.skip;
  const flags = engine === 'postgres' ? ['-v', 'ON_ERROR_STOP=1'] : ['--comments'];

  withClient(
    'builds in the real client what the migration builds, from the entities and from the database',
    async () => {
      const project = await createProject(engine);
      await project.deploy(schema(engine));
      for (const db of [false, true]) {
        const copy = await createDatabase(engine);
        const { content, warnings } = await exportSchema(await project.config(), { format: 'sql', db });
        // MariaDB shows a default's four-byte character nowhere, so the export can only say that it may be lost.
        const isLost = db && engine === 'mariadb';
        expect(warnings).toEqual(isLost ? [{ message: expect.stringContaining('people.name') }] : []);
        expect(runInClient(copy, content, ...flags).failed).toBe(false);
        expect(await copy.catalog()).toEqual(await project.db.catalog());
        await copy.run(`INSERT INTO notes (title) VALUES ('a')`, 'INSERT INTO people (best_id) VALUES (1)');
        expect(await copy.query('SELECT title, twice(size), name FROM notes, people')).toEqual([
          ['a;;', '2', `Zoë's; \\g ${isLost ? '?' : '😀'}`],
        ]);
      }
    },
  );
});

describeEngines(
  'schema:export --format sql with a default schema',
  (engine) => {
    (clientOf(engine) ? it : it.skip)('creates it and builds there', async () => {
      const project = await createProject(engine, { schema: 'My App' });
      project.entities(table('notes', [id]));
      const { content } = await exportSchema(await project.config(), { format: 'sql' });
      expect(runInClient(project.db, content, '-v', 'ON_ERROR_STOP=1').failed).toBe(false);
      expect(await project.db.query('SELECT count(*) FROM "My App".notes')).toEqual([['0']]);
    });
  },
  POSTGRES,
);
