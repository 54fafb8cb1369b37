import { Code } from './syntax';

/** What an editor would hide, change or take for the end of a line. */
const UNPRINTABLE = String.raw`[^\P{Cc}\t\n]|[\p{Cs}\p{Bidi_Control}\u2028\u2029\ufeff]`;

const IN_TEMPLATE = new RegExp(String.raw`[\\${'`'}]|\$(?=\{)|${UNPRINTABLE}`, 'gu');
const IN_QUOTES = {
  "'": new RegExp(String.raw`[\\'\n]|${UNPRINTABLE}`, 'gu'),
  '"': new RegExp(String.raw`[\\"\n]|${UNPRINTABLE}`, 'gu'),
};

/** Text of several lines becomes a template, so that SQL reads as it does in the database. */
export function stringLiteral(text: string): string {
  return text.includes('\n') ? template(text) : quoted(text);
}

/** With the quotes that need fewer escapes. */
export function quoted(text: string): string {
  const mark = text.split("'").length > text.split('"').length ? '"' : "'";
  return mark + text.replace(IN_QUOTES[mark], escape) + mark;
}

export function sqlTemplate(text: string): Code {
  return new Code(`sql${template(text)}`);
}

/** A number where JavaScript holds it exactly, and otherwise its digits. */
export function wholeNumber(digits: string | undefined): number | string | undefined {
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : digits;
}

function template(text: string): string {
  return `\`${text.replace(IN_TEMPLATE, escape)}\``;
}

function escape(character: string): string {
  if (/[\\'"`$]/.test(character)) return `\\${character}`;
  return { '\n': '\\n', '\r': '\\r' }[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
