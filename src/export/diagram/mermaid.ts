import type { Box, Cardinality, Diagram, Link, Row } from './diagram';

const MARKS: Readonly<Record<Cardinality, { readonly left: string; readonly right: string }>> = {
  one: { left: '||', right: '||' },
  zeroOrOne: { left: '|o', right: 'o|' },
  zeroOrMany: { left: '}o', right: 'o{' },
};

const PLAIN_NAME = /^[a-z](?:\w*[a-z\d])?$/i;
const KEYWORD = /^(?:erDiagram|title|accTitle|accDescr|direction|style|class|classDef|subgraph|end|one|many|to|u)$/i;

export function mermaidOf({ boxes, links }: Diagram): string {
  const lines = [...boxes.flatMap(boxLines), ...links.map(linkLine)];
  return `erDiagram\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

function boxLines(box: Box): string[] {
  return [`${entityName(box)} {`, ...box.rows.map((row) => `  ${rowLine(row)}`), '}'];
}

function linkLine({ parent, child }: Link): string {
  const line = `${MARKS[parent.cardinality].left}--${MARKS[child.cardinality].right}`;
  return `${entityName(parent.box)} ${line} ${entityName(child.box)} : ${quoted(child.columns.join(', '))}`;
}

function entityName({ title }: Box): string {
  return PLAIN_NAME.test(title) && !KEYWORD.test(title) ? title : quoted(title);
}

// An attribute's type and name cannot be quoted, so whatever had to change is repeated in its comment.
function rowLine({ name, type, keys }: Row): string {
  const typeWord = word(type.replace(/[^\w()[\]]/g, '_'));
  const nameWord = word(name.replace(/[^\w\u00c0-\u1fff\u3040-\ud7ff]/g, '_'));
  const originals = [...(nameWord === name ? [] : [name]), ...(typeWord === type ? [] : [type])];
  const comment = originals.length > 0 ? quoted(originals.join(', ')) : '';
  return [typeWord, nameWord, keys.join(', '), comment].filter(Boolean).join(' ');
}

function word(text: string): string {
  // Markdown would take underscores at both ends for emphasis.
  const plain = text.replace(/^_+(.*_)$/, 'x_$1');
  return /^(?:[\d()[\]]|[pfu]k\b)/i.test(plain) ? `_${plain}` : plain;
}

// Inside quotes Mermaid still reads HTML, Markdown, directives and the words `direction LR`.
function quoted(text: string): string {
  const special = /[^\p{L}\p{N}_ .,()]|(?<![\p{L}\p{N}])_|(?<=direction) |^ |(?<=^\d+)[.)]/giu;
  return `"${text.replace(special, (character) => `#${character.codePointAt(0)};`)}"`;
}
