import { randomBytes } from 'node:crypto';

const DAY_MS = 24 * 60 * 60 * 1000;

export const randomPart = (): string => randomBytes(8).toString('hex');

/** It says when it was made, which no server records. */
export function datedName(prefix: string): string {
  return `${prefix}${Date.now()}_${randomPart()}`;
}

/** Whether a test that was killed has left it: none runs for a day. */
export function isAbandoned(name: string, prefix: string): boolean {
  const [, time] = (name.startsWith(prefix) && /^(\d{13})_[\da-f]{16}$/.exec(name.slice(prefix.length))) || [];
  return Date.now() - Number(time) > DAY_MS;
}
