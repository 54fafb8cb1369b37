import type { Finding } from '../check/finding';
import { maskPasswords } from './mask';
import type { Output } from './output';

const COLOURS = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;

export function printFindings(findings: readonly Finding[], output: Output): void {
  for (const finding of findings) {
    const { severity, code, message, location } = finding;
    const heading = `${output.style[COLOURS[severity]](`${severity}:`)} ${message} ${output.style.dim(`[${code}]`)}`;
    const details = detailsOf(finding).map((detail) => `\n  ${detail.replaceAll('\n', '\n    ')}`);
    output.print(maskPasswords(heading + output.locationLine(location) + details.join('')));
  }
}

/** What follows a finding's message. */
export function detailsOf({ expected, found, hint }: Finding): string[] {
  const lines = [expected && `expected: ${expected}`, found && `found:    ${found}`, ...(hint?.split('\n') ?? [])];
  return lines.filter((line): line is string => Boolean(line));
}

export function findingsJson(findings: readonly Finding[], output: Output): object[] {
  return findings.map((finding) => {
    const { code, severity, hint, migration, object, expected, found } = finding;
    return { code, severity, ...output.problemJson(finding), hint, migration, object, expected, found };
  });
}

export function printVerdict(findings: readonly Finding[], output: Output): void {
  const counts = Object.keys(COLOURS).flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 ? `${length} ${severity}${length > 1 ? 's' : ''}` : [];
  });
  const failed = findings.some(({ severity }) => severity === 'error');
  const verdict = failed ? output.style.red('The check failed') : output.style.green('The check passed');
  output.print(counts.length > 0 ? `\n${verdict}: ${counts.join(', ')}.` : `${verdict}.`);
}
