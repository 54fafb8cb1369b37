import { createHash } from 'node:crypto';
import type { Capabilities } from '../../ingot/capabilities';
import { tokenize } from '../../ingot/sql-text';
import type { Step } from './step';

type Quoting = Capabilities['quoting'];

const VERSIONED_COMMENT = /\/\*M?![^]*?\*\//g;

export function sha256(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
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

/** The SQL with one space for each run of white space and comments, but for those that MySQL executes. */
function essence(sql: string, quoting: Quoting): string {
  const gap = (start: number, end?: number): string => {
    const text = sql.slice(start, end);
    return text === '' ? '' : ` ${(text.length > 4 && text.match(VERSIONED_COMMENT)?.join('')) || ''}`;
  };
  let text = '';
  let position = 0;
  for (const { start, end } of tokenize(sql, quoting)) {
    text += gap(position, start) + sql.slice(start, end);
    position = end;
  }
  return (text + gap(position)).trim();
}
