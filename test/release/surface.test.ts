// What programs rely on: docs/reference/compatibility.md. These lists may grow. Nothing may leave them or be renamed.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { COMMANDS } from '../../src/cli/commands';
import { EXIT, EXIT_OF_ERROR } from '../../src/cli/exit-codes';
import { POSTGRES, REPOSITORY, createProject, describeEngines } from '../support';
import { col, id, int, table } from '../support/source';

const read = (file) => readFileSync(join(REPOSITORY, file), 'utf8');
const words = (text) => text.split(/\s+/).filter(Boolean).sort();

const EXPORTS = {
  '.': {
    values: `Boolean Column ComputedColumn Float ForeignKey Index Integer ManyToMany ManyToOne Numeric OneToMany OneToOne
      PrimaryGeneratedColumn String Table Trigger TriggerEventsTypes TriggerTimingsTypes View defineEnum defineExtension
      defineFunction defineProcedure defineSequence defineSql getDBConfig sql where Grant Policy defineGrant
      defineComposite defineDomain`,
    types: `ColumnOptions ColumnSettings ComputedColumnSettings Condition DBConfig Definition ForeignKeySettings Hazard
      IndexSettings ManyToManySettings Migration MigrationBuilder MigrationDatabase OrmConfig PartitionSettings
      PrimaryGeneratedColumnSettings RelationSettings Sql StepOptions TableOptions TableSettings TriggerSettings
      TypeOptions ViewSettings Where GrantSettings PolicySettings`,
  },
  './migrations': {
    values: `ConfigError DatabaseError EntityError HistoryError MigrationError MigrationManager OrmError PatchError
      QuestionError UsageError`,
    types: `BaselineOptions BaselineResult CheckOptions CheckResult CreateMigrationOptions CreateResult ExportResult Finding
      ManagerOptions MigrateOptions MigrateResult MigrationOptions MigrationStatus PullResult Questioner Resolution
      ResolveResult RunEvent StatusResult
      DevResult MigrateDevOptions ResetOptions ResetResult SeedResult TestDatabase`,
  },
  './conditions': {
    values: 'ConditionCompiler ConditionError ConditionLexer ConditionParser where',
    types: 'Condition ConditionParameters ConditionScope ConditionToken ConditionTree Where',
  },
  './validation': {
    values: `DeleteModelValidator InsertModelValidator ModelValidator UpdateModelValidator Validate ValidationError
      ValidationErrorList`,
    types: 'Rule ValidatorOptions',
  },
  './metadata': { values: 'getMetaData', types: 'CsdlDocument MetaDataOptions' },
};

const FLAGS = {
  init: '--dialect -y --yes',
  'migration:create':
    '--dry-run --amend --online --empty --state-only --rename --drop --allow-drops --using --backfill --default',
  'migrate dev': `--dry-run --amend --online --empty --state-only --rename --drop --allow-drops --using --backfill --default
    -y --yes --development`,
  'db:reset': '-y --yes --development',
  'db:seed': '',
  'migrate up': '--to --steps --dry-run',
  'migrate down': '--to --steps --all --dry-run -y --yes',
  'migrate status': '',
  'migrate resolve': '--applied --reverted --accept-checksum --step-done --step-redo',
  'migration:up': '--dry-run',
  'migration:down': '--dry-run -y --yes',
  check: '--db --replay --scratch-url --fail-on --since --format',
  'db:pull': '--out',
  'db:baseline': '--as-is',
  'schema:export': '--format --db --out',
};

describe('exports', () => {
  const { exports } = JSON.parse(read('package.json'));

  test('have these entry points', () => {
    expect(Object.keys(exports)).toEqual([...Object.keys(EXPORTS), './package.json']);
  });

  test.each(Object.entries(EXPORTS))('of %s', (entry, { values, types }) => {
    expect(Object.keys(createRequire(import.meta.url)(join('orm-cli', entry))).sort()).toEqual(words(values));

    const file = exports[entry].types;
    const withStars = read(file).replace(/^export \* from '(.*)';/gm, (_, path) =>
      read(join(file, '..', `${path}.d.ts`)),
    );
    const declarations = withStars.matchAll(/^export (?:(?:type )?\{(.*?)\}|(?:declare )?\S+ (\w*))/gms);
    const names = [...declarations].map(([, list, name]) => list?.replace(/\btype |\w+ as |,/g, '') ?? (name || '*'));
    expect(words(names.join(' '))).toEqual(words(`${values} ${types}`));
  });
});

test('commands and flags', () => {
  const found = COMMANDS.map(({ name, options = [] }) => {
    return [name, options.flatMap(({ flags }) => flags.match(/(?<![\w-])--?[\w-]+/g)).sort()];
  });
  const expected = Object.entries(FLAGS).map(([name, flags]) => [name, words(flags)]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
});

test.each(Object.entries(FLAGS))('the manual has every flag of %s', (name, flags) => {
  const section = read('docs/reference/commands.md')
    .split(/^## /m)
    .find((text) => text.split('\n')[0].split(', ').includes(name));
  expect(section.match(/(?<![\w-])--?[\w-]+/g) ?? []).toEqual(expect.arrayContaining(words(flags)));
});

test('exit codes', () => {
  expect(EXIT).toEqual({ done: 0, failed: 1, usage: 2, question: 3, findings: 4, noChange: 5 });
  expect(EXIT_OF_ERROR).toEqual({
    database: 1,
    migration: 1,
    history: 1,
    usage: 2,
    config: 2,
    entities: 2,
    patches: 2,
    question: 3,
  });
});

/** `{a: [{b: 1}, {c: 2}], d: []}` is `a[{b c}] d[]`. */
function shapeOf(value) {
  if (Array.isArray(value)) return `[${value.some(isObject) ? shapeOf(Object.assign({}, ...value)) : ''}]`;
  if (!isObject(value)) return '';
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => key + shapeOf(value[key])).join(' ')}}`;
}

const isObject = (value) => typeof value === 'object';

describeEngines(
  'the fields of --json',
  (engine) => {
    test('of every command', async () => {
      const project = await createProject(engine);
      const shapes = [];
      const run = async (code, line) => {
        const result = JSON.parse((await project.exits(code, ...line.split(' '), '--json')).stdout);
        expect(result.ok).toBe(code === 0);
        shapes.push(`${line}\n  ${shapeOf(result)}`);
      };

      await run(0, 'init --config other/orm.config.json');
      project.entities(table('people', [id, col('age', {})]));
      await run(2, 'migration:create invalid');
      project.entities(table('people', [id, col('age', int())]));
      await run(0, 'migration:create first --dry-run');
      await project.cli('migration:create', 'first');
      await run(5, 'migration:create same');
      await run(0, 'migrate up --dry-run');
      await run(0, 'migrate up');
      await run(0, 'migrate status');
      await run(3, 'migrate down');
      await run(0, 'migration:down first --yes');
      await run(0, 'migration:up first');
      await run(0, 'migrate resolve first --reverted');
      await run(0, 'db:baseline');
      await project.db.run('ALTER TABLE people ALTER age TYPE bigint');
      await run(4, 'check --db');
      await run(0, 'schema:export --format sql --db');
      await run(0, 'schema:export --format sql --out schema.sql');
      await run(0, 'db:pull');
      project.migration('29990101000000_halfway', { up: ['SELECT 1', 'SELECT 1 / 0'], transaction: false });
      await run(1, 'migrate up');
      await run(0, 'migrate status');
      await run(0, 'migrate resolve halfway --reverted');

      expect(shapes.join('\n')).toBe(read('test/fixtures/json-fields.txt').trimEnd());
    });
  },
  POSTGRES,
);
