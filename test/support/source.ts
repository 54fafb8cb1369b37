// Builders of entity source text.

/** Marks TypeScript to be written as it is. */
export const code = (text) => ({ code: text });

function literal(value) {
  if (value?.code) return value.code;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{ ${entries.map(([key, item]) => `${JSON.stringify(key)}: ${literal(item)}`).join(', ')} }`;
}

const decorator = (name, options) => `@${name}(${literal(options)})`;
const pascal = (name) => name.replace(/(?:^|[^a-zA-Z0-9]+)(\w?)/g, (_, letter) => letter.toUpperCase());

export const int = (options) => ({ dataType: 'INTEGER', ...options });
export const varchar = (length, options) => ({ dataType: 'VARCHAR', length, ...options });
export const enumOf = (values, options) => ({ dataType: 'ENUM', values, ...options });
export const required = { nullable: false };

export const key = (type = 'INTEGER', options) =>
  `${decorator('PrimaryGeneratedColumn', { type, ...options })} id: number;`;
export const id = key();
export const col = (property, options, outer) => `${decorator('Column', { ...outer, options })} ${property}: any;`;
export const computed = (property, options) => `${decorator('ComputedColumn', options)} ${property}: any;`;
export const relation = (kind, property, options) => `${decorator(kind, options)} ${property}: any;`;
export const foreignKey = (options) => decorator('ForeignKey', options);
export const ref = (property, target, { type = 'INTEGER', ...options } = {}) =>
  `${foreignKey({ table: target, key: 'id', ...options })} ${col(property, { dataType: type })}`;
export const index = (indexName, columns, options) => decorator('Index', { indexName, columns, options });
export const trigger = (options) => decorator('Trigger', options);
export const policy = (options) => decorator('Policy', options);
export const grant = (options) => decorator('Grant', options);
export const view = (name, sql) => `${decorator('View', { name, sql })}\nexport class ${pascal(name)} {}\n`;

/** `members` may hold class decorators (index, trigger, a composite foreignKey) and `null`s. */
export function table(name, members, { className = pascal(name), renamedFrom, ...options } = {}) {
  const present = members.filter(Boolean);
  const above = [
    ...present.filter((member) => !member.endsWith(';')),
    decorator('Table', { name, renamedFrom, options }),
  ];
  return `${above.join('\n')}\nexport class ${className} {\n  ${present.filter((member) => member.endsWith(';')).join('\n  ')}\n}\n`;
}

export function withImports(source) {
  const text = [source].flat().filter(Boolean).join('\n');
  const names = new Set(text.match(/(?<=@)[A-Z]\w+(?=\()|\bdefine[A-Z]\w+(?=\()|\bsql(?=`)|\bwhere(?=\()/g));
  return `import { ${[...names].join(', ')} } from 'orm-cli';\n\n${text}`;
}

export function migrationSource({ up, down = [], transaction = true }) {
  const steps = (list) => list.map((step) => `    ${step.code ?? `m.sql(${JSON.stringify(step)});`}\n`).join('');
  return `import type { Migration, MigrationBuilder } from 'orm-cli';

export default class ByHand implements Migration {
${transaction ? '' : '  transaction = false;\n'}  up(m: MigrationBuilder): void {\n${steps(up)}  }
  down(m: MigrationBuilder): void {\n${steps(down)}  }
}\n`;
}
