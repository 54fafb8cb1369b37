import { hash } from 'node:crypto';
import type { Capabilities } from '../../ingot/capabilities';
import type { Step } from './step';

type Quoting = Capabilities['quoting'];

// Quoted text, which is kept, or a run of white space and comments. These do not share the tokenizer's patterns, which
// are free to improve.
const PIECES: Readonly<Record<Quoting, RegExp>> = {
  standard:
    /("[^"]*"|\b[eE]'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*'|'[^']*'|(\$(?:[^\s\d$'"][^\s$'"]*)?\$)[^]*?\2)|(?:\s|--.*|\/\*[^]*?\*\/)+/g,
  // MySQL executes a comment that starts with `/*!`.
  mysql:
    /(`[^`]*`|'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*")|(?:\s|--(?=\s|$).*|#.*|\/\*(?!M?!)[^]*?\*\/)+/g,
};

export function sha256(content: string | Buffer): string {
  return hash('sha256', content);
}

/** For each step, a checksum of it and of all before it. Databases store these, so the recipe can never change. */
export function runningChecksums(steps: readonly Step[], quoting: Quoting): string[] {
  let checksum = '';
  return steps.map((step) => {
    const text = step.kind === 'sql' || step.kind === 'guard' ? essence(step.sql, quoting) : step.label;
    return (checksum = sha256(`${checksum}\n${step.kind}\n${text.replace(/\r\n?/g, '\n')}`));
  });
}

export function checksumOf(steps: readonly Step[], quoting: Quoting): string {
  return runningChecksums(steps, quoting).at(-1) ?? sha256('');
}

function essence(sql: string, quoting: Quoting): string {
  return sql.replace(PIECES[quoting], (_, quoted?: string) => quoted ?? ' ').trim();
}
