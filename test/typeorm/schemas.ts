import { ALL_ENGINES, MYSQL_FAMILY, POSTGRES } from '../support';

export const ID = '@PrimaryGeneratedColumn() id: number;';

/** Each is `[title, engines, source]`. `export const options` makes the file the project's data source too. */
export const SCHEMAS = [
  [
    'relations and join tables',
    ALL_ENGINES,
    `@Entity() export class Author { ${ID}
      @Column({ unique: true, length: 40 }) handle: string;
      @OneToOne(() => Profile, (profile) => profile.author, { onDelete: 'SET NULL' }) @JoinColumn() profile: any;
      @OneToMany(() => Post, (post) => post.author) posts: Post[];
      @ManyToMany(() => Author) @JoinTable() follows: Author[];
    }
    @Entity() export class Profile { ${ID} @OneToOne(() => Author, (author) => author.profile) author: any; }
    @Entity() export class Shelf { @PrimaryColumn({ length: 8 }) room: string; @PrimaryColumn() place: number; }
    @Entity() export class Tag { @PrimaryGeneratedColumn('uuid') id: string; @ManyToMany(() => Post, (post) => post.tags) posts: Post[]; }
    @Entity() export class Post { ${ID}
      @Column({ name: 'author_id' }) authorId: number;
      @ManyToOne(() => Author, (author) => author.posts, { onDelete: 'CASCADE', onUpdate: 'RESTRICT' })
      @JoinColumn({ name: 'author_id', foreignKeyConstraintName: 'post_author' }) author: Author;
      @ManyToOne(() => Author) @JoinColumn({ referencedColumnName: 'handle' }) editor: Promise<Author>;
      @ManyToOne(() => Author, { createForeignKeyConstraints: false }) reader: Author;
      @ManyToOne(() => Shelf) shelf: Shelf;
      @ManyToOne('Tag', { nullable: false }) topic: Tag;
      @Column() @ForeignKey(() => Profile) profileId: number;
      @ManyToMany(() => Tag, (tag) => tag.posts) @JoinTable() tags: Tag[];
      @ManyToMany(() => Shelf) @JoinTable({ name: 'copies', joinColumn: { name: 'post' } }) shelves: Shelf[];
    }
    @Entity() export class Cover { @PrimaryColumn() postId: number; @OneToOne(() => Post) @JoinColumn() post: Post; }`,
  ],
  [
    'embedded entities, inheritance and trees',
    ALL_ENGINES,
    `class Point { @Column('float') x: number; @Index() @Column('float') y: number; }
    class Address { @Column() street: string; @Column(() => Point) at: Point; @ManyToOne(() => Region) region: any; }
    abstract class Stamped extends BaseEntity { ${ID}
      @CreateDateColumn() createdAt: Date; @UpdateDateColumn() updatedAt: Date;
      @DeleteDateColumn() deletedAt: Date; @VersionColumn() version: number;
    }
    @Entity() @TableInheritance({ column: { type: 'varchar', name: 'kind' } }) export class Party extends Stamped {
      @Column(() => Address) home: Address; @Column(() => Point, { prefix: false }) spot: Point;
    }
    @ChildEntity() export class Person extends Party { @Index() @Column() born: Date; @ManyToOne(() => Firm) employer: any; }
    @ChildEntity('company') export class Firm extends Party { @Column({ unique: true }) vat: string; }
    @Entity() @Tree('closure-table') export class Region { ${ID} @TreeParent() parent: Region; @TreeChildren() parts: Region[]; }
    @Entity() @Tree('nested-set') export class Menu { ${ID} @TreeParent() parent: Menu; }
    @Entity() @Tree('materialized-path') export class Folder { ${ID} @TreeParent({ onDelete: 'CASCADE' }) parent: Folder; }`,
  ],
  [
    'enums, uuid keys, defaults, indexes, uniques and checks',
    ALL_ENGINES,
    `enum State { New = 'new', Done = 'done' } enum Level { Low, High } type Code = 'a' | 'b';
    @Entity({ comment: 'Work to do' }) @Unique(['title', 'state']) @Unique('one_code', ['code']) @Check('priority >= 0')
    @Index(['priority', 'title']) @Index('by_level', ['level', 'done'], { unique: true })
    export class Task {
      @PrimaryGeneratedColumn('uuid') id: string;
      @Column() @Generated('uuid') token: string;
      @Column('uuid', { nullable: true }) batch: string;
      @Column({ length: 100, default: 'untitled', comment: "It's shown" }) title: string;
      @Column({ type: 'enum', enum: State, default: State.New }) state: State;
      @Column({ type: 'enum', enum: Level, default: Level.High }) level: Level;
      @Column({ type: 'simple-enum', enum: ['x', 'y'], nullable: true }) axisName: string;
      @Column() code: Code;
      @Column({ default: 0 }) priority: number;
      @Column({ default: -1 }) rank: number;
      @Column({ default: false }) done: boolean;
      @Column({ default: '' }) note: string;
      @Column({ default: null }) due: Date | null;
      @Column('bigint', { default: 5 }) size: string;
      @Column('decimal', { precision: 8, scale: 2, default: 0 }) price: string;
      @Column('text') body: string;
      @Column('json', { nullable: true }) data: object;
      @Column('simple-array') labels: string[];
      @Column('simple-json') extra: object;
      @Column('timestamp', { default: () => 'CURRENT_TIMESTAMP' }) seenAt: Date;
      @Column('date', { default: '2020-01-31' }) day: string;
      @VirtualColumn({ query: () => 'SELECT 1' }) one: number;
    }`,
  ],
  [
    'computed columns and views',
    ALL_ENGINES,
    `@Entity() export class Line { ${ID} @Column() amount: number;
      @Column({ asExpression: 'amount * 2', generatedType: 'STORED' }) doubled: number;
    }
    @ViewEntity({ dependsOn: ['Large'], expression: "\\n  SELECT id FROM large\\n    WHERE 'it''s' <> '';\\n" }) export class Few { @ViewColumn() id: number; }
    @ViewEntity({ expression: (source) => source.createQueryBuilder().select('line.id', 'id').from(Line, 'line').where('line.amount > 9') })
    export class Large { @ViewColumn() id: number; }`,
  ],
  [
    'an EntitySchema',
    ALL_ENGINES,
    `const id = { type: Number, primary: true, generated: true };
    export const Shop = new EntitySchema({ name: 'Shop', tableName: 'shops', columns: { id, name: { type: String, unique: true } } });
    export const Item = new EntitySchema({
      name: 'Item',
      columns: { id, sku: { type: 'varchar', length: 12 }, addedAt: { type: 'timestamp', precision: 6, createDate: true } },
      relations: {
        shop: { type: 'many-to-one', target: 'Shop', joinColumn: true, onDelete: 'CASCADE' },
        rivals: { type: 'many-to-many', target: 'Shop', joinTable: true },
      },
      indices: [{ name: 'by_sku', columns: ['sku'] }],
      uniques: [{ columns: ['sku', 'shop'] }],
    });`,
  ],
  [
    'a naming strategy and a prefix',
    ALL_ENGINES,
    `const snake = (name) => name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toLowerCase();
    const short = (table) => table.name ?? table;
    class Plain extends DefaultNamingStrategy {
      tableName(target, given) { return given ?? snake(target) + 's'; }
      columnName(property, given, prefixes) { return snake([...prefixes, given ?? property].join('_')); }
      joinColumnName(relation, key) { return snake(relation + '_' + key); }
      primaryKeyName(table) { return 'pk_' + short(table); }
      foreignKeyName(table, columns) { return ['fk', short(table), ...columns].join('_'); }
      indexName(table, columns) { return ['ix', short(table), ...columns].join('_'); }
    }
    @Entity() export class BlogUser { ${ID} @Index() @Column() firstName: string; @ManyToMany(() => BlogPost) @JoinTable() liked: BlogPost[]; }
    @Entity() export class BlogPost { ${ID} @ManyToOne(() => BlogUser) writtenBy: BlogUser;
      @Column({ asExpression: '1', generatedType: 'STORED' }) weight: number;
    }
    export const options = { entities: [BlogUser, BlogPost], namingStrategy: new Plain(), entityPrefix: 'app_', metadataTableName: 'app_metadata' };`,
  ],
  [
    "PostgreSQL's own options",
    POSTGRES,
    `@Entity() @Exclusion('USING gist (room WITH =, during WITH &&)') @Unique(['room', 'guest'], { deferrable: 'INITIALLY DEFERRED' })
    @Index(['room'], { where: '"paid" IS NULL', unique: true })
    export class Booking {
      @PrimaryGeneratedColumn('identity', { generatedIdentity: 'ALWAYS', primaryKeyConstraintName: 'booking_key' }) id: number;
      @Column('int8') @Generated() number: string;
      @Column() room: number; @Column('citext') guest: string; @Column('tstzrange') during: string;
      @Column('timestamptz', { precision: 3, nullable: true }) paid: Date;
      @Column('timestamp', { precision: 3, default: () => 'CURRENT_TIMESTAMP(3)' }) made: Date;
      @Column('date', { default: () => 'CURRENT_DATE' }) day: string;
      @Column('float', { default: 1.5 }) rate: number;
      @Column('jsonb', { default: { a: [1] } }) data: object;
      @Column('jsonb', { default: () => "'[]'" }) list: object;
      @Column('simple-json', { default: {} }) packed: object;
      @Column('text', { array: true, default: [] }) notes: string[];
      @Column('int', { array: true, default: '{1,2}' }) beds: number[];
      @Column({ type: 'enum', enum: ['a', 'b'], enumName: 'grade', array: true, default: ['a'] }) grades: string[];
      @Column({ type: 'enum', enum: ['a', 'b'], enumName: 'grade' }) grade: string;
      @Column({ collation: 'C' }) code: string; @Column('hstore') extras: string; @Column('bytea') scan: Buffer;
      @Index({ spatial: true }) @Column('point') door: string;
      @ManyToOne(() => Booking, { deferrable: 'INITIALLY IMMEDIATE' }) previous: Booking;
      @Column({ unique: true }) nextId: number; @OneToOne(() => Booking) @JoinColumn() next: Booking;
    }
    @ViewEntity({ materialized: true, expression: 'SELECT room FROM booking' }) export class Rooms { @Index({ unique: true }) @ViewColumn() room: number; }`,
  ],
  [
    "MySQL's own options",
    MYSQL_FAMILY,
    `@Entity({ schema: 'ignored' }) export class Page {
      @PrimaryGeneratedColumn({ type: 'bigint', unsigned: true }) id: string;
      @Index({ fulltext: true }) @Column('mediumtext') body: string;
      @Column({ charset: 'latin1', collation: 'latin1_bin' }) slug: string;
      @Column({ type: 'set', enum: ['a', 'b'], default: ['a', 'b'] }) flags: string[];
      @Column('timestamp', { default: () => 'CURRENT_TIMESTAMP', onUpdate: 'CURRENT_TIMESTAMP' }) touched: Date;
      @Column('double', { precision: 8, scale: 2, default: 1.5 }) rate: number;
      @Column('decimal', { precision: 8, scale: 2, default: 1.5 }) price: string;
      @Column({ default: () => '0' }) tries: number;
      @Column({ asExpression: 'rate + 1' }) more: number;
      @Column('blob') scan: Buffer; @Column('year') year: number; @Column('binary', { length: 16 }) hash: Buffer;
      @Index({ spatial: true }) @Column('point') spot: string;
      @ManyToOne(() => Page) parent: Page;
    }
    @Entity({ engine: 'MyISAM' }) export class Hit { ${ID} }`,
  ],
  [
    'indexes on whole texts',
    ['mariadb'],
    `@Entity() export class Page { ${ID} @Column('text', { unique: true }) url: string; @Index() @Column('text') body: string; }`,
  ],
  [
    'a full-text parser',
    ['mysql'],
    `@Entity() export class Page { ${ID} @Index({ fulltext: true, parser: 'ngram' }) @Column('text') body: string; }`,
  ],
] as const;
