import { DIALECTS } from '../../src/dialects/registry';
import { creationStatements } from '../../src/migrations/generation/creation';
import { createDatabase, describeEngines } from '../support';
import { errorsOf, load, tablesOf } from './helpers';

const file = (source) => ({ 'entities/schema.ts': source });
const typesOf = (table) =>
  Object.fromEntries(table.columns.map(({ name, type }) => [name, Object.values(type).join(' ')]));
const keysOf = (table) =>
  table.foreignKeys.map((key) => `${key.columns}>${key.references.name}.${key.referencedColumns}`);
const column = (table, name) => table.columns.find((each) => each.name === name);

const MYROSLAVSHYMON = `
  import { Column, Index, Numeric, PrimaryGeneratedColumn, String, Table } from '@myroslavshymon/orm';
  @Index({ indexName: 'by_label', tableName: 'items', columns: ['label'] })
  @Table({ name: 'items' }) export class Item {
    @PrimaryGeneratedColumn({ type: 'BIGINT' }) id: number;
    @String({ type: 'VARCHAR', length: 20 }) @Column({ options: { defaultValue: "'it''s'" } }) label: string;
    @Numeric({ type: 'DECIMAL', totalNumberOfDigits: 8, numberOfDigitsAfterPoint: 2 }) @Column({ options: { defaultValue: '1 + 1' } }) price: number;
  }`;

const JARS = `
  import { OneToMany, OneToOne, PrimaryGeneratedColumn, Table } from '@myroslavshymon/orm';
  @Table({ name: 'lids' }) export class Lids { @PrimaryGeneratedColumn({ type: 'BIGINT' }) id: number; }
  @Table({ name: 'jars' }) export class Jars {
    @PrimaryGeneratedColumn({ type: 'INTEGER' }) id: number;
    @OneToOne({ table: 'lids', foreignKey: 'lid_id', referenceColumn: 'id' }) lid: Lids;
    @OneToMany({ foreignKey: 'spare_id', referenceColumn: 'id' }) lids: Lids[];
  }`;

const FORMN = `
  import { Column, ManyToOne, OneToMany, OneToOne, Table, BooleanConverter } from 'formn';
  import { Validate, EmailValidator } from 'bsy-validation';
  class Stamped { @Column({ hasDefault: true }) createdOn: Date; }
  @Table({ name: 'users' }) export class User extends Stamped {
    @Column({ name: 'userID', isPrimary: true, isGenerated: true, isNullable: true }) id: number;
    @Validate(new EmailValidator()) @Column({ maxLength: 80, isNullable: false }) email: string;
    @Column({ sqlDataType: 'text', maxLength: 65535 }) bio: string;
    @Column({ converter: new BooleanConverter() }) active: boolean;
    @OneToMany(() => Phone, (user, phone) => [user.id, phone.userID]) phones: Phone[];
    @OneToOne(() => Passport, (user, passport) => [user.id, passport.userID]) passport: Passport;
  }
  @Table() export class Phone {
    @Column({ isPrimary: true }) id: number;
    @Column() userID: number;
    @ManyToOne(() => User, (phone, user) => [[phone.userID, user.id]]) user: User;
  }
  @Table() export class Passport { @Column({ isPrimary: true }) id: number; @Column() userID: number; }`;

const HIBERNATETS = {
  'entities/owner.ts': `
    import { Mappings, column, mapping, primary, reference, table } from 'hibernatets';
    import { ExtendedMapItem } from 'hibernatets/extended-map/extended-map-item';
    @table({ constraints: [{ type: 'unique', columns: ['name', 'note'] }] }) export class Owner {
      @primary() id: number;
      @reference() @column({ nullable: false, default: "'none'" }) name: string;
      @column({ size: 'medium' }) note: string;
      @column({ type: 'text', size: 'large' }) story: string;
      @column({ type: 'number' }) age: number;
      @column({ type: 'boolean' }) known: boolean;
      @column({ type: 'date' }) born: Date;
      @mapping(Mappings.OneToMany, Setting, 'ownerRef', { loadType: 'map' }) settings: Setting[];
      @mapping(Mappings.OneToMany, import('./pet').then((pet) => pet.Pet), (pet) => pet.keeper) pets;
      @mapping(Mappings.OneToOne, import('./pet').then((pet) => pet.Pet)) favourite;
    }
    @table({ name: 'settings' }) export class Setting extends ExtendedMapItem<string> {}`,
  'entities/pet.ts': `
    import { column, primary, table } from 'hibernatets';
    @table() export class Pet { @primary({ strategy: 'custom' }) tag: string; @column({ type: 'binding' }) keeper: number; }`,
};

const ODATA = {
  'entities/account.ts': `
    import { Column, DataTypes, HasMany, Model, QueryModel, Table } from '@phrasecode/odata';
    @Table({ underscored: true }) export class UserAccount extends Model<UserAccount> {
      @Column({ dataType: DataTypes.UUID, isPrimaryKey: true, defaultValue: DataTypes.UUIDV4 }) accountId: string;
      @Column({ dataType: DataTypes.STRING, isUnique: true, field: 'eMail' }) emailAddress: string;
      @Column({ dataType: DataTypes.STRING(100), isNullable: false, defaultValue: 'x' }) short: string;
      @Column({ dataType: DataTypes.DECIMAL({ precision: 8, scale: 2 }) }) balance: number;
      @Column({ dataType: DataTypes.INTEGER.UNSIGNED }) visits: number;
      @Column({ dataType: DataTypes.DATE, defaultValue: DataTypes.NOW }) seenAt: Date;
      @Column({ dataType: DataTypes.DATEONLY }) born: Date;
      @Column({ dataType: DataTypes.BLOB('long') }) photo: Buffer;
      @Column({ dataType: DataTypes.ENUM('a', 'b') }) state: string;
      @Column({ dataType: DataTypes.VIRTUAL }) derived: string;
      @HasMany(() => require('./note').Note, { relation: [{ foreignKey: 'accountId', sourceKey: 'accountId' }] }) notes;
    }
    @Table() export class Totals extends QueryModel<Totals> { @Column({ dataType: DataTypes.INTEGER }) total: number; }`,
  'entities/note.ts': `
    import { BelongsTo, Column, DataTypes, Model, Table } from '@phrasecode/odata';
    import { UserAccount } from './account';
    @Table({ tableName: 'notes' }) export class Note extends Model<Note> {
      @Column({ dataType: DataTypes.UUID }) accountId: string;
      @BelongsTo(() => UserAccount, { relation: [{ foreignKey: 'accountId', sourceKey: 'accountId' }] }) account: UserAccount;
    }`,
};

describeEngines('on a server', (engine) => {
  test.each([
    ['@myroslavshymon/orm', file(MYROSLAVSHYMON), 'items'],
    ['@myroslavshymon/orm, with relations', file(JARS), 'jars lids'],
    ['formn', file(FORMN), 'Passport Phone users'],
    ['hibernatets', HIBERNATETS, 'owner pet settings'],
    ['@phrasecode/odata', ODATA, 'notes user_account'],
  ])('the server builds the entities of %s', async (_, files, tables) => {
    const [{ ingot }, db] = [await load(files, engine), await createDatabase(engine)];
    await db.run(...(await creationStatements(ingot, { dialect: DIALECTS[engine] })));
    expect([...(await db.rows()).keys()].sort().join(' ')).toBe(tables);
  });
});

describe('@myroslavshymon/orm', () => {
  test('takes a string default as SQL, and its own names for precision and scale', async () => {
    const { items } = await tablesOf(file(MYROSLAVSHYMON));
    expect(typesOf(items).price).toBe('numeric 8 2');
    expect(items.columns.map((each) => each.default)).toEqual([
      undefined,
      { kind: 'literal', value: "it's" },
      { kind: 'expression', sql: '1 + 1' },
    ]);
  });

  test.each([
    ['postgres', 'integer'],
    ['mysql', 'bigint'],
  ])('a relation makes the column that no property declares, on %s', async (engine, type) => {
    const { jars } = await tablesOf(file(JARS), engine);
    expect(typesOf(jars)).toMatchObject({ lid_id: type, spare_id: type });
    expect(keysOf(jars)).toEqual(['lid_id>lids.id', 'spare_id>lids.id']);
  });

  test('finds the trigger enums under their deep import', async () => {
    const { t } = await tablesOf(
      file(`import { Table, Trigger } from '@myroslavshymon/orm';
      import { TriggerEventsTypes, TriggerTimingsTypes } from '@myroslavshymon/orm/dist/orm/core';
      class Bodies { touch() { return 'BEGIN RETURN NEW; END;'; } }
      @Trigger({ name: 'g', timing: TriggerTimingsTypes.AFTER, event: TriggerEventsTypes.DELETE, functions: Bodies, functionName: 'touch' })
      @Table({ name: 't' }) export class T {}`),
    );
    expect(t.triggers).toMatchObject([{ timing: 'AFTER', events: ['DELETE'] }]);
  });

  test('refuses by name what it cannot honour', async () => {
    const source = MYROSLAVSHYMON.replace(`tableName: 'items'`, `tableName: 'others'`).replace(
      `'BIGINT'`,
      `'BIGINT', restartWith: 5`,
    );
    expect(await errorsOf(file(source))).toEqual([
      expect.stringMatching(/^schema.ts:3 .*tableName "others"/),
      expect.stringMatching(/^schema.ts:5 .*"restartWith"/),
    ]);
  });
});

describe('formn', () => {
  test('takes types from TypeScript, inherits columns and finds the holder of each key', async () => {
    const { users, Phone, Passport } = await tablesOf(file(FORMN));
    expect(typesOf(users)).toEqual({
      createdOn: 'timestamp',
      userID: 'integer',
      email: 'varchar 80',
      bio: 'text',
      active: 'boolean',
    });
    expect([users, Phone, Passport].map(keysOf)).toEqual([[], ['userID>users.userID'], ['userID>users.userID']]);
  });

  test('a subclass may map its table again', async () => {
    const { users, Phone } = await tablesOf(
      file(`${FORMN} @Table({ name: 'users' }) export class Admin extends User { @Column() level: number; }`),
    );
    expect([typesOf(users).level, keysOf(Phone)]).toEqual(['integer', ['userID>users.userID']]);
  });

  test('asks for a type that TypeScript does not tell', async () => {
    expect(await errorsOf(file(FORMN.replace('active: boolean', 'active: any')))).toEqual([
      expect.stringContaining('User.active needs a sqlDataType'),
    ]);
  });

  test('loads compiled to CommonJS', async () => {
    const { Tag } = await tablesOf(
      {
        'dist/tag.js': `const { Column, Table } = require('formn'); class Tag {}
      Column({ sqlDataType: 'int' })(Tag.prototype, 'n'); Table()(Tag); exports.Tag = Tag;`,
      },
      'postgres',
      { entities: ['dist/*.js'] },
    );
    expect(typesOf(Tag)).toEqual({ n: 'integer' });
  });
});

describe('hibernatets', () => {
  test.each([
    ['postgres', { story: 'text', age: 'integer', known: 'bit 1', born: 'timestamptz' }],
    ['mysql', { story: 'mediumtext', age: 'mediumint', known: 'tinyint', born: 'datetime' }],
  ])('has its own types on %s', async (engine, types) => {
    const { owner } = await tablesOf(HIBERNATETS, engine);
    expect(typesOf(owner)).toEqual({
      id: 'bigint',
      name: 'varchar 512',
      note: 'varchar 2048',
      favourite: 'varchar 512',
      ...types,
    });
  });

  test('a mapping adds its column, to a class that comes later or by import()', async () => {
    const { owner, pet, settings } = await tablesOf(HIBERNATETS);
    expect(typesOf(settings)).toEqual({ id: 'bigint', key: 'varchar 512', value: 'varchar 512', ownerRef: 'bigint' });
    expect(
      [column(settings, 'ownerRef'), column(pet, 'keeper'), column(owner, 'favourite')].map((each) => each.nullable),
    ).toEqual([false, true, true]);
    expect([owner, pet, settings].map(keysOf)).toEqual([
      ['favourite>pet.tag'],
      ['keeper>owner.id'],
      ['ownerRef>owner.id'],
    ]);
  });

  test('a column that two tables share gets no foreign key', async () => {
    const parent = (name) =>
      `@table() export class ${name} { @primary() id: number; @mapping(0, Item, 'parent') items: Item[]; }`;
    const { ingot, warnings } = await load(
      file(`import { mapping, primary, table } from 'hibernatets';
      ${parent('A')} ${parent('B')} @table() export class Item { @primary() id: number; }`),
    );
    expect(ingot.tables.flatMap(keysOf)).toEqual([]);
    expect(warnings[0].message).toContain('Item.parent refers to several tables');
  });

  test('names a target that does not load', async () => {
    const files = { ...HIBERNATETS, 'entities/owner.ts': HIBERNATETS['entities/owner.ts'].replace('./pet', './pte') };
    expect(await errorsOf(files)).toEqual([expect.stringMatching(/^owner.ts:13 .*cannot import ".\/pte"/)]);
  });

  test('has getDBConfig', async () => {
    const { ingot } = await load(
      file(`import { getDBConfig, primary, table } from 'hibernatets'; import { View } from 'orm-cli';
      @table() export class Pet { @primary() key: number; }
      const { table: name, modelPrimary, columns } = getDBConfig(Pet);
      @View({ sql: \`SELECT \${modelPrimary}, '\${columns.key.primaryType}' FROM \${name}\` }) export class Keys {}`),
    );
    expect(ingot.views[0].sql).toBe(`SELECT key, 'auto-increment' FROM pet`);
  });
});

describe('@phrasecode/odata', () => {
  const shared = { eMail: 'varchar 255', short: 'varchar 100', born: 'date' };

  test("has Sequelize's types on PostgreSQL", async () => {
    const { ingot } = await load(ODATA);
    const account = ingot.tables[1];
    expect(typesOf(account)).toMatchObject({
      ...shared,
      account_id: 'uuid',
      balance: 'numeric 8 2',
      visits: 'integer',
      seen_at: 'timestamptz',
      photo: 'bytea',
    });
    expect(ingot.enums).toEqual([{ name: 'enum_user_account_state', values: ['a', 'b'] }]);
    expect(['account_id', 'seen_at'].map((name) => column(account, name).default?.sql)).toEqual([
      undefined,
      'CURRENT_TIMESTAMP',
    ]);
  });

  test("has Sequelize's types on MySQL", async () => {
    const { user_account: account } = await tablesOf(ODATA, 'mysql');
    expect(typesOf(account)).toEqual({
      ...shared,
      account_id: 'char 36',
      balance: 'decimal 8 2',
      visits: 'int true',
      seen_at: 'datetime',
      photo: 'longblob',
      state: 'enum a,b',
    });
    expect(column(account, 'account_id').collation).toBe('utf8mb4_bin');
  });

  test('gives a model without a key an id, both ends one key, and a query model no table', async () => {
    const { ingot, models } = await load(ODATA);
    const [notes] = ingot.tables;
    expect([notes.primaryKey.columns, keysOf(notes)]).toEqual([['id'], ['accountId>user_account.account_id']]);
    expect(models.map(({ kind, className }) => `${kind} ${className}`)).toEqual([
      'table Note',
      'table UserAccount',
      'query Totals',
    ]);
  });
});

test.each([
  ['formn', file(FORMN)],
  ['hibernatets', HIBERNATETS],
  ['@phrasecode/odata', ODATA],
])('foreignKeys: false leaves out the keys of %s, and keeps its relations', async (_, files) => {
  const { ingot, models } = await load(files, 'mysql', { foreignKeys: false });
  expect(ingot.tables.flatMap(keysOf)).toEqual([]);
  expect(models.flatMap((model) => model.relations).length).toBeGreaterThan(1);
});

describe('a decorated class that is no entity', () => {
  const VENDOR = { 'vendor/orm.ts': 'export const Table = () => () => {}; export const Field = Table;' };
  const vendored = (source) => `import { Field, Table } from '../vendor/orm';\n${source}`;
  const warningsOf = async (files) =>
    (await load({ ...VENDOR, ...files })).warnings.map(({ message, location }) => `${location.line} ${message}`);

  test('is reported where there is no entity at all', async () => {
    expect(await warningsOf(file(vendored('class Crate { @Field() label: string; }')))).toEqual([
      expect.stringMatching(/^2 class Crate has @Field, but is no entity/),
    ]);
  });

  test('is reported beside entities only if it looks like one', async () => {
    const others = vendored('export class Form { @Field() a: string; }\n@Table() export class Crate {}');
    expect(await warningsOf({ ...file(FORMN), 'entities/others.ts': others })).toEqual([
      expect.stringMatching(/^3 class Crate has @Table/),
    ]);
  });

  test('is reported where it only lacks its table', async () => {
    expect(await warningsOf(file(`${FORMN} export class Lost { @Column() a: string; }`))).toEqual([
      expect.stringContaining('Lost has no @Table'),
    ]);
  });
});
