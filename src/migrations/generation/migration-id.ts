import { UsageError } from '../../support/errors';
import { listMigrationFiles } from '../files/list-files';

const LONGEST_NAME_BYTES = 150;
const SECOND = 1000;

/** The name as it stands in a file name: `Add tasks` is `Add-tasks`. */
export function fileNameOf(name: string): string {
  const text = name.normalize().trim().replace(/\s+/g, '-');
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]*$/u.test(text) || Buffer.byteLength(text) > LONGEST_NAME_BYTES) {
    throw new UsageError(`${JSON.stringify(name)} cannot name a migration.`, {
      hint: `Use letters, digits, dots, hyphens and underscores, starting with a letter or a digit, in at most ${LONGEST_NAME_BYTES} bytes: add-tasks.`,
    });
  }
  return text;
}

/** The time in UTC, or a second after the latest migration if some clock was ahead; then the name. */
export function nextId(folder: string, name: string): string {
  const time = listMigrationFiles(folder).reduce((latest, { id }) => Math.max(latest, timeOf(id) + SECOND), Date.now());
  return `${new Date(time).toISOString().replace(/\D/g, '').slice(0, 14)}_${name}`;
}

function timeOf(id: string): number {
  const [digits = ''] = /^\d*/.exec(id) ?? [];
  if (digits.length === 13) return Number(digits);
  if (digits.length !== 14) return 0;
  const [month = 1, day, hour, minute, second] = (digits.slice(4).match(/../g) ?? []).map(Number);
  return Date.UTC(Number(digits.slice(0, 4)), month - 1, day, hour, minute, second);
}
