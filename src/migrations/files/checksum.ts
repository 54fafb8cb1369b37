import { hash } from 'node:crypto';
import type { Quoting } from '../../sql/quoting';
import { withoutLayout } from './sql-layout';
import type { Step } from './step';

export function sha256(content: string | Buffer): string {
  return hash('sha256', content);
}

/** For each step, a checksum of it and of all before it. Databases store these, so the recipe can never change. */
export function runningChecksums(steps: readonly Step[], quoting: Quoting): string[] {
  let checksum = '';
  return steps.map((step) => {
    const text = step.kind === 'sql' || step.kind === 'guard' ? withoutLayout(step.sql, quoting) : step.label;
    const settings = 'settings' in step ? JSON.stringify(Object.entries(step.settings ?? {}).sort()) : '';
    const carry = step.kind === 'sql' && step.carry ? JSON.stringify(step.carry) : '';
    return (checksum = sha256(`${checksum}\n${step.kind}${settings}${carry}\n${text.replace(/\r\n?/g, '\n')}`));
  });
}

export function checksumOf(steps: readonly Step[], quoting: Quoting): string {
  return runningChecksums(steps, quoting).at(-1) ?? sha256('');
}
