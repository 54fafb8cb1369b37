// One schema in each tool's words: a file a table, with a key, 10 columns, a foreign key and 2 indexes.
// `extra` adds the column whose migration is timed.
import assert from 'node:assert/strict';

export const tableName = (i) => `t${String(i).padStart(4, '0')}`;

/** The tables form a tree, whose root refers to itself. */
export const parentOf = (i) => Math.floor(i / 2);

// name, TypeScript type, orm-cli, TypeORM, drizzle
const COLUMNS = [
  [
    'name',
    'string',
    `dataType: 'VARCHAR', length: 100, nullable: false`,
    `type: 'varchar', length: 100`,
    'varchar({ length: 100 }).notNull()',
  ],
  [
    'email',
    'string',
    `dataType: 'VARCHAR', length: 255`,
    `type: 'varchar', length: 255, nullable: true`,
    'varchar({ length: 255 })',
  ],
  ['notes', 'string', `dataType: 'TEXT'`, `type: 'text', nullable: true`, 'text()'],
  [
    'quantity',
    'number',
    `dataType: 'INTEGER', nullable: false, defaultValue: 0`,
    `type: 'integer', default: 0`,
    'integer().notNull().default(0)',
  ],
  ['views', 'string', `dataType: 'BIGINT'`, `type: 'bigint', nullable: true`, `bigint({ mode: 'bigint' })`],
  [
    'price',
    'string',
    `dataType: 'NUMERIC', precision: 10, scale: 2`,
    `type: 'numeric', precision: 10, scale: 2, nullable: true`,
    'numeric({ precision: 10, scale: 2 })',
  ],
  [
    'active',
    'boolean',
    `dataType: 'BOOLEAN', nullable: false, defaultValue: true`,
    `type: 'boolean', default: true`,
    'boolean().notNull().default(true)',
  ],
  ['due', 'string', `dataType: 'DATE'`, `type: 'date', nullable: true`, 'date()'],
  ['seen', 'Date', `dataType: 'TIMESTAMP'`, `type: 'timestamp', nullable: true`, 'timestamp()'],
  ['settings', 'object', `dataType: 'JSONB'`, `type: 'jsonb', nullable: true`, 'jsonb()'],
];

const EXTRA = ['extra', 'number', `dataType: 'INTEGER'`, `type: 'integer', nullable: true`, 'integer()'];

const lines = (extra, line) => [...COLUMNS, ...(extra ? [EXTRA] : [])].map(line).join('\n');

const importParent = (i) => (i === 0 ? '' : `import { ${tableName(parentOf(i))} } from './${tableName(parentOf(i))}';`);

export const ormCliTable = (
  i,
  extra,
) => `import { Column, ForeignKey, Index, PrimaryGeneratedColumn, Table } from 'orm-cli';

@Index({ columns: ['name'] })
@Index({ columns: ['parent_id', 'due'] })
@Table({ name: '${tableName(i)}' })
export class ${tableName(i)} {
  @PrimaryGeneratedColumn({ type: 'INTEGER' }) id!: number;
  @ForeignKey({ table: '${tableName(parentOf(i))}', key: 'id' }) @Column({ options: { dataType: 'INTEGER' } }) parent_id!: number;
${lines(extra, ([name, type, options]) => `  @Column({ options: { ${options} } }) ${name}!: ${type};`)}
}
`;

export const typeOrmTable = (
  i,
  extra,
) => `import { Column, Entity, Index, JoinColumn, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
${importParent(i)}

@Index(['name'])
@Index(['parent', 'due'])
@Entity('${tableName(i)}')
export class ${tableName(i)} {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => ${tableName(parentOf(i))}) @JoinColumn({ name: 'parent_id' }) parent!: object;
${lines(extra, ([name, type, , options]) => `  @Column({ ${options} }) ${name}!: ${type};`)}
}
`;

export const drizzleTable = (
  i,
  extra,
) => `import { bigint, boolean, date, index, integer, jsonb, numeric, pgTable, text, timestamp, varchar } from 'drizzle-orm/pg-core';
${importParent(i)}

export const ${tableName(i)} = pgTable('${tableName(i)}', {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  parent_id: integer().references(() => ${tableName(parentOf(i))}.id),
${lines(extra, ([name, , , , builder]) => `  ${name}: ${builder},`)}
}, (table) => [index().on(table.name), index().on(table.parent_id, table.due)]);
`;

/** The migration adds `extra`, and does nothing else. */
export function expectOneColumn(sql) {
  assert.match(sql, /ADD (COLUMN )?"extra"/);
  assert.doesNotMatch(sql, /CREATE TABLE|ALTER COLUMN|CONSTRAINT/);
}
