import { readFileSync } from 'node:fs';
import type { PlannedStep } from '../../dialects/shared/ddl/planned-step';
import type { StepSettings } from '../../dialects/shared/running/runtime';
import { briefly } from '../../plan/hazard';
import { packagePath } from '../../support/package-root';
import { indentSql } from '../files/indentation';
import { groupsOf } from '../files/step';

export type Template = 'migration' | 'empty-migration' | 'state-only-migration' | 'baseline-migration';

/** What a baseline gives to `m.align`. It has no keys where they could not be found out. */
export interface Alignment {
  readonly keys?: readonly string[];
}

export interface MigrationContent {
  readonly template: Template;
  readonly name: string;
  readonly up: readonly PlannedStep[];
  readonly down: readonly PlannedStep[];
  readonly transaction: boolean;
  readonly alignment?: Alignment;
}

const MARGIN = '    ';
const LINE_WIDTH = 120;
const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\0': '\\x00',
  '\u2028': '\\u2028',
  '\u2029': '\\u2029',
};

/** The text of a `.migration.ts` file. */
export function migrationSource({ template, name, up, down, transaction, alignment }: MigrationContent): string {
  const values: Readonly<Record<string, string>> = {
    className: classNameOf(name),
    settings: transaction ? '' : '  transaction = false;\n',
    up: alignment ? alignSource(alignment) : body(up),
    down: body(down),
  };
  const text = readFileSync(packagePath('migrations-templates', `${template}.ts.template`), 'utf8');
  return text.replace(/\{\{(\w+)\}\}/g, (_, field: string) => values[field] ?? '');
}

function classNameOf(name: string): string {
  const words = name.match(/[\p{L}\p{Nd}]+/gu) ?? [];
  const pascal = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  return /^\p{L}/u.test(pascal) && !/^Migration(Builder)?$/.test(pascal) ? pascal : `Migrate${pascal}`;
}

function alignSource({ keys }: Alignment): string {
  const list = keys ? `[\n${keys.map((key) => `${MARGIN}  ${stringLiteral(key)},\n`).join('')}${MARGIN}]` : '';
  return `${MARGIN}m.align(${list});`;
}

function body(steps: readonly PlannedStep[]): string {
  if (steps.length === 0) return `${MARGIN}// Only the stored state changes.`;
  return spaced(
    groupsOf(steps).map((group) => {
      if (group.length === 1) return blockOf(group[0] as PlannedStep, MARGIN);
      const inner = spaced(group.map((step) => blockOf(step, `${MARGIN}  `)));
      return { text: `${MARGIN}m.together(() => {\n${inner}\n${MARGIN}});`, isTall: true };
    }),
  );
}

interface Block {
  readonly text: string;
  readonly isTall: boolean;
}

function blockOf(step: PlannedStep, margin: string): Block {
  return { text: stepSource(step, margin), isTall: step.sql.includes('\n') };
}

/** A statement of several lines stands apart from its neighbours. */
function spaced(blocks: readonly Block[]): string {
  const gapBefore = (position: number): string =>
    blocks.slice(position - 1, position + 1).some(({ isTall }) => isTall) ? '\n\n' : '\n';
  return blocks.map(({ text }, position) => (position === 0 ? text : gapBefore(position) + text)).join('');
}

function stepSource(step: PlannedStep, margin: string): string {
  const settings = step.settings && settingsSource(step.settings);
  const inline = settings === undefined ? [] : [`{ ${settings} }`];
  if (step.kind === 'guard') {
    const parts = [sqlLiteral(step.sql, `${margin}  `), stringLiteral(step.message), ...inline];
    return `${margin}m.guard(\n${parts.map((part) => `${margin}  ${part},\n`).join('')}${margin});`;
  }
  const comment = step.comment === undefined ? '' : `${margin}// ${step.comment.replace(/[\n\r\u2028\u2029]/g, ' ')}\n`;
  const hazards =
    step.hazards.length === 0 ? [] : [`hazards: [${briefly(step.hazards).map(stringLiteral).join(', ')}]`];
  const carry = Object.entries(step.carry ?? {}).map(
    ([option, value]) => `${option}: ${typeof value === 'string' ? stringLiteral(value) : value}`,
  );
  const fields = [...carry, ...(settings === undefined ? [] : [settings]), ...hazards];
  const call = (options: string): string => `${margin}m.sql(${sqlLiteral(step.sql, margin)}${options});`;
  const short = call(fields.length === 0 ? '' : `, { ${fields.join(', ')} }`);
  const fits = hazards.length === 0 || short.length - short.lastIndexOf('\n') <= LINE_WIDTH;
  return comment + (fits ? short : call(`, {\n${fields.map((field) => `${margin}  ${field},\n`).join('')}${margin}}`));
}

function settingsSource(settings: StepSettings): string {
  const fields = Object.entries(settings).map(
    ([name, value]) => `${name}: ${typeof value === 'string' ? stringLiteral(value) : value}`,
  );
  return `settings: { ${fields.join(', ')} }`;
}

function sqlLiteral(sql: string, margin: string): string {
  if (!sql.includes('\n') && sql.includes('`')) return stringLiteral(sql);
  const indented = sql.includes('\n') ? indentSql(sql, `${margin}  `) : undefined;
  const text = indented === undefined ? sql : `${indented}\n${margin}`;
  return `\`${escape(text, /[\\`\r\0\u2028\u2029]|\$(?=\{)/g)}\``;
}

function stringLiteral(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  return mark + escape(text, new RegExp(String.raw`[\\${mark}\n\r\0\u2028\u2029]`, 'g')) + mark;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => ESCAPES[character] ?? `\\${character}`);
}
