import { existsSync } from 'node:fs';
import type { SourceLocation } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import type { Direction, LoadedMigration } from './step';

/** Where a step is written. It has a line if the file lists its steps plainly, `up` first: no loop, no helper. */
export function locateStep(migration: LoadedMigration, direction: Direction, index: number): SourceLocation {
  const { file, up, down } = migration;
  const source = existsSync(file) ? readTextFile(file) : '';
  const calls = [...source.matchAll(/^[ \t]*\w+\.(?:sql|guard|run)\(/gm)];
  const call = calls[direction === 'up' ? index : up.length + index];
  const plain = calls.length === up.length + down.length && source.search(/\bup\(/) < source.search(/\bdown\(/);
  return plain && call ? { file, line: source.slice(0, call.index).split('\n').length } : { file };
}
