import { readFileSync } from 'node:fs';
import { decodeText } from '../../support/text-file';
import { sha256 } from './checksum';

const INERT_IMPORT = /^import (?:type [\w\s{},*]+ from ['"][^'"]*|[\w\s{},]+ from ['"](?:orm-cli|typeorm))['"]/gm;
/** Whatever lets a file's steps depend on more than its own text. A match in SQL or a comment only costs time. */
const REACHES_OUT =
  /\b(?:import|require|process|globalThis|global|eval|__dirname|__filename)\b|\bexport\s*[*{]|\bDate[.(]|\bMath\./;

export function sourceHashOf(file: string): string {
  return sha256(readFileSync(file));
}

/**
 * The hash of a file whose bytes alone decide its checksum, as with every generated migration. The history keeps it, so
 * that a run with nothing to do compiles nothing.
 */
export function selfContainedHash(file: string): string | undefined {
  const bytes = readFileSync(file);
  return REACHES_OUT.test(decodeText(bytes, file).replace(INERT_IMPORT, '')) ? undefined : sha256(bytes);
}
