import { migrateDown } from '../../src/migrations/commands/migrate-down';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { POSTGRES, describeEngines } from '../support';
import { Judged } from './judge';
import { ID, SCHEMAS } from './schemas';

const BLOG = `
  @Entity('people') export class Person { ${ID} @Column({ name: 'name', length: 10, unique: true }) label: string;
    @Index() @Column({ type: 'enum', enum: ['new', 'old'], default: 'new' }) state: string;
    @ManyToMany(() => Post) @JoinTable() likes: Post[];
  }
  @Entity() export class Post { ${ID} @Column() words: number; @ManyToOne(() => Person) author: Person;
    @Column({ asExpression: 'words * 2', generatedType: 'STORED' }) cost: number;
  }
  @ViewEntity({ expression: 'SELECT id FROM post' }) export class Listing { @ViewColumn() id: number; }`;

/** Each is `[title, the edit, answers, a query, its rows afterwards]`, and follows the one before it. */
const EDITS = [
  ['widening', [['length: 10', 'length: 200']], {}, 'SELECT name FROM people', [['Ada']]],
  ["a column's name", [[`name: 'name'`, `name: 'full_name'`]], {}, 'SELECT full_name FROM people', [['Ada']]],
  [
    "a table's name",
    [[`'people'`, `'members'`]],
    {},
    'SELECT "membersId", "postId" FROM members_likes_post',
    [['1', '1']],
  ],
  [
    'a relation',
    [['author:', 'writer:']],
    { rename: ['post.authorId=writerId'] },
    'SELECT "writerId" FROM post',
    [['1']],
  ],
  [
    'the type of a key, and of all that refers to it',
    [['Person { @PrimaryGeneratedColumn()', `Person { @PrimaryGeneratedColumn({ type: 'bigint' })`]],
    {},
    'SELECT "writerId", "membersId" FROM post, members_likes_post',
    [['1', '1']],
  ],
  [
    'enum values',
    [[`['new', 'old'], default: 'new'`, `['fresh', 'used', 'old'], default: 'fresh'`]],
    { rename: ['members.state.new=fresh'] },
    'SELECT state FROM members',
    [['fresh']],
  ],
  [
    'a class, with its view and computed column',
    [
      [/\bPost\b/g, 'Article'],
      ['FROM post', 'FROM article'],
      ['words * 2', 'words * 3'],
    ],
    { rename: ['post=article'] },
    'SELECT cost, "articleId" FROM article, members_likes_article, listing',
    [['15', '1']],
  ],
  [
    'the last view and computed column',
    [
      [/@ViewEntity.*/, ''],
      [/\{ asExpression.*?\}/, ''],
    ],
    {},
    'SELECT cost FROM article',
    [['15']],
  ],
] as const;

/** Holds our migrations to what one version of TypeORM expects of a database, and our checks to what it builds. */
export function compareWithTypeOrm(version: string): void {
  for (const [title, engines, source] of SCHEMAS) {
    describeEngines(
      title,
      (engine) => {
        it('migrates to what TypeORM builds, and back', async () => {
          const [ours, theirs] = [
            await Judged.create(engine, version, source),
            await Judged.create(engine, version, source),
          ];
          const empty = await ours.project.db.catalog();
          await ours.migrate();
          expect(await ours.pending()).toEqual([]);
          expect(await ours.drift()).toEqual([]);

          await theirs.synchronize();
          expect(await ours.project.db.catalog()).toEqual(await theirs.project.db.catalog());
          expect((await theirs.adopt()).findings.filter(({ severity }) => severity === 'error')).toEqual([]);
          expect(await theirs.drift()).toEqual([]);

          await migrateDown(await ours.project.config(), { yes: true });
          expect(await ours.project.db.catalog()).toEqual(empty);
        });
      },
      [...engines],
    );
  }

  describeEngines('changes to an adopted database', (engine) => {
    it('keep the rows, leave TypeORM nothing to do, and reverse', async () => {
      let source = BLOG;
      const judged = await Judged.create(engine, version, source);
      const { db } = judged.project;
      await judged.synchronize();
      await db.run(
        `INSERT INTO people (name) VALUES ('Ada')`,
        'INSERT INTO post (words, "authorId") VALUES (5, 1)',
        'INSERT INTO people_likes_post VALUES (1, 1)',
      );
      const before = await db.catalog();
      expect((await judged.adopt()).ok).toBe(true);

      for (const [title, replacements, answers, query, rows] of EDITS) {
        for (const [from, to] of replacements) source = source.replace(from, to);
        await judged.write(source).migrate(answers);
        const found = {
          title,
          rows: await db.query(query),
          pending: await judged.pending(),
          drift: await judged.drift(),
        };
        expect(found).toEqual({ title, rows, pending: [], drift: [] });
      }

      await migrateDown(await judged.project.config(), { steps: EDITS.length, yes: true });
      expect(await db.catalog()).toEqual(before);
      expect(await judged.write(BLOG).pending()).toEqual([]);
      expect(await db.query('SELECT name, state, cost FROM people, post, people_likes_post')).toEqual([
        ['Ada', 'new', '10'],
      ]);
    });

    it('ask before one many-to-many relation takes the rows of another', async () => {
      const judged = await Judged.create(engine, version, BLOG);
      const config = await judged.project.config();
      await createMigration(config);
      judged.write(BLOG.replace('likes', 'bookmarks'));
      await expect(createMigration(config)).rejects.toMatchObject({
        hint: expect.stringContaining('people_likes_post'),
      });
    });
  });

  describeEngines('what TypeORM does not manage', (engine) => {
    it('is neither migrated nor drift', async () => {
      const source = `@Entity({ synchronize: false }) export class Legacy { @PrimaryColumn() id: number; }
        @ViewEntity({ synchronize: false }) export class Old { @ViewColumn() id: number; }
        @Entity() @Index('by_hand', { synchronize: false }) export class Note { ${ID} @Column() size: number; @ManyToOne(() => Legacy) about: Legacy; }`;
      const judged = await Judged.create(engine, version, source);
      const { db } = judged.project;
      await db.run('CREATE TABLE legacy (id int PRIMARY KEY, more int)', 'CREATE VIEW old AS SELECT id FROM legacy');
      await judged.migrate();
      await db.run('CREATE INDEX by_hand ON note (size)');
      expect([await judged.pending(), await judged.drift()]).toEqual([[], []]);
      await db.run('CREATE INDEX stray ON note (size, id)');
      expect(await judged.drift()).toEqual([expect.stringContaining('stray')]);
    });
  });

  describeEngines("TypeORM's migrations", (engine) => {
    it('are adopted with their history table, and rebuild the schema elsewhere', async () => {
      const source =
        '@Entity() export class Note { @PrimaryColumn() id: number; @Column({ length: 10 }) text: string; }';
      const [old, fresh] = [await Judged.create(engine, version, source), await Judged.create(engine, version, source)];
      const statements = await old.pending();
      const up = async (runner) => {
        for (const sql of statements) await runner.query(sql);
      };
      await old.connected((dataSource) => {
        dataSource.migrations.push({ name: 'Start1700000000000', up });
        return dataSource.runMigrations();
      });
      old.project.write(
        'migrations/1700000000000-Start.ts',
        `import { MigrationInterface, QueryRunner } from 'typeorm';
        export class Start1700000000000 implements MigrationInterface {
          name = 'Start1700000000000';
          async up(queryRunner: QueryRunner) { ${statements.map((sql) => `await queryRunner.query(${JSON.stringify(sql)});`).join('\n')} }
          async down(queryRunner: QueryRunner) { await queryRunner.query('DROP TABLE note'); }
        }`,
      );
      expect((await old.adopt()).marked).toEqual(['1700000000000-Start', expect.stringMatching(/_baseline$/)]);
      await old.write(source.replace('10', '20')).migrate();
      expect([await old.pending(), await old.drift()]).toEqual([[], []]);

      for (const file of old.project.migrationFiles()) fresh.project.write(file, old.project.read(file));
      expect((await fresh.write(source.replace('10', '20')).migrate()).status).toBe('no-change');
      expect([await fresh.pending(), await fresh.drift()]).toEqual([[], []]);
    });
  });

  describeEngines(
    'names',
    (engine) => {
      it('that are too long are cut as the server cuts them', async () => {
        const source = `@Entity('a_table_whose_name_leaves_little_room_for_any_other') export class Long {
          @PrimaryGeneratedColumn() identifier: number; @Column({ type: 'enum', enum: ['a'] }) classification: string;
        }`;
        const judged = await Judged.create(engine, version, source);
        await judged.synchronize();
        expect((await judged.adopt()).findings).toEqual([]);
      });

      it('of unique constraints that repeat a key may be there or not', async () => {
        const source = `@Entity() @Unique(['a', 'b']) export class Pair { @PrimaryColumn() a: number; @PrimaryColumn() b: number; }`;
        const [ours, theirs] = [
          await Judged.create(engine, version, source),
          await Judged.create(engine, version, source),
        ];
        await ours.migrate();
        expect(await ours.pending()).toEqual([]);
        await theirs.synchronize();
        expect((await theirs.adopt()).findings).toEqual([]);
        await theirs.synchronize();
        expect(await theirs.drift()).toEqual([]);
      });

      it('follow the schemas of the data source and of an entity', async () => {
        const source = `@Entity() export class Deal { ${ID} @Column({ type: 'enum', enum: ['won'] }) state: string; }
          @Entity({ schema: 'audit' }) export class Entry { @PrimaryGeneratedColumn('uuid') id: string; @ManyToMany(() => Deal) @JoinTable() deals: Deal[]; }
          @ViewEntity({ expression: (source) => source.createQueryBuilder().select('id').from(Deal, 'deal') }) export class Open { @ViewColumn() id: number; }
          export const options = { entities: [Deal, Entry, Open], schema: 'crm', uuidExtension: 'pgcrypto' };`;
        const [ours, theirs] = [
          await Judged.create(engine, version, source),
          await Judged.create(engine, version, source),
        ];
        await ours.migrate();
        expect([await ours.pending(), await ours.drift()]).toEqual([[], []]);
        await theirs.project.db.run('CREATE SCHEMA crm', 'CREATE SCHEMA audit');
        await theirs.synchronize();
        expect((await theirs.adopt()).findings).toEqual([]);
      });
    },
    POSTGRES,
  );
}
