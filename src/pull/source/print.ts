import { quoted, stringLiteral } from './literals';
import {
  Code,
  isOptions,
  type Call,
  type ClassSource,
  type DefinitionSource,
  type Options,
  type PropertySource,
  type Value,
} from './syntax';

const WIDTH = 120;
const INDENT = '  ';
const CLAUSE_START = /(?<=[`)] )(?=(?:from|(?:left |right )?join|where|group by|having|order by|union) )/;

export function printClass({ name, decorators, properties }: ClassSource): string {
  const members = properties.map((property) => INDENT + printProperty(property, INDENT));
  const body = members.length > 0 ? `{\n${members.join('\n\n')}\n}` : '{}';
  return [...decorators.map((decorator) => printDecorator(decorator, '')), `export class ${name} ${body}`].join('\n');
}

/** Like all that takes a `margin`, it starts where the caller stands, and indents only its further lines. */
export function printProperty({ name, decorators, type, isOptional }: PropertySource, margin: string): string {
  const lines = decorators.map((decorator) => printDecorator(decorator, margin));
  const head = `${name}${isOptional ? '?' : '!'}:`;
  const alternatives = type.match(/(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^|'"])+/g) ?? [];
  const fits = margin.length + head.length + type.length + 2 <= WIDTH || type.startsWith('(');
  const broken = alternatives.map((each) => `\n${margin}${INDENT}| ${each.trim()}`).join('');
  return [...lines, `${head}${fits ? ` ${type}` : broken};`].join(`\n${margin}`);
}

export function printDefinition({ name, call, typeName }: DefinitionSource): string {
  const statement = `${printCall(`export const ${name} = `, call, '')};`;
  return typeName ? `${statement}\nexport type ${typeName} = (typeof ${name}.values)[number];` : statement;
}

export function printDecorator(call: Call, margin: string): string {
  return (call.comment === undefined ? '' : `// ${call.comment}\n${margin}`) + printCall('@', call, margin);
}

/** The last argument takes the further lines, if any are needed. */
export function printCall(prefix: string, { name, args }: Call, margin: string): string {
  const leading = args.slice(0, -1).map((each) => `${printInline(each)}, `);
  const head = `${prefix}${name}(${leading.join('')}`;
  return `${head}${args.length > 0 ? printValue(args.at(-1), margin, head.length + 2) : ''})`;
}

export function printImport(keyword: string, names: readonly string[], specifier: string): string {
  const statement = (list: string): string => `${keyword} {${list}} from ${quoted(specifier)};`;
  const line = statement(` ${names.join(', ')} `);
  return line.length <= WIDTH ? line : statement(`\n${names.map((name) => `${INDENT}${name},\n`).join('')}`);
}

export function printInline(value: Value): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(printInline).join(', ')}]`;
  if (!isOptions(value)) return String(value);
  const fields = fieldsOf(value).map(([label, field]) => label + printInline(field));
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

/** `taken` is how much else stands on the value's line. */
function printValue(value: Value, margin: string, taken: number): string {
  const inline = printInline(value);
  const fits = margin.length + taken + inline.length <= WIDTH && !inline.includes('\n');
  const isList = Array.isArray(value);
  const items = isList ? value.map((item) => ['', item] as const) : isOptions(value) ? fieldsOf(value) : [];
  if (fits || items.length === 0) return inline;
  const inner = margin + INDENT;
  const lines = items.map(([label, item]) => `${inner}${printField(label, item, inner)},\n`);
  return `${isList ? '[' : '{'}\n${lines.join('')}${margin}${isList ? ']' : '}'}`;
}

function printField(label: string, value: Value, margin: string): string {
  const isLong = typeof value === 'string' && value.length > WIDTH && !value.includes('\n');
  if (!isLong) return label + printValue(value, margin, label.length + 1);
  const lineStart = `\n${margin}${INDENT}`;
  const pieces = wrap(value, WIDTH - lineStart.length - "'' +".length).map(quoted);
  return (label && label.trimEnd() + lineStart) + pieces.join(` +${lineStart}`);
}

/** MySQL keeps a query on one line. The pieces add up to just that text, and each clause starts a new one. */
function wrap(text: string, width: number): string[] {
  return text.split(CLAUSE_START).flatMap((clause) => {
    const lines = [''];
    const items = clause.split(/(?<=,)(?! )/);
    for (const word of items.flatMap((item) => (item.length > width ? item.split(/(?<= )/) : item))) {
      const line = lines.pop() ?? '';
      lines.push(...(line !== '' && line.length + word.length > width ? [line, word] : [line + word]));
    }
    return lines;
  });
}

function fieldsOf(options: Options): (readonly [label: string, value: Value])[] {
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const isBare = value instanceof Code && (key.startsWith('...') || key === value.text);
    return [[isBare ? '' : `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key)}: `, value] as const];
  });
}
