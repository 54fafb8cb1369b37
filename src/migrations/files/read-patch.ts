import { readFileSync } from 'node:fs';
import { parsePatch, type ParsedPatch } from '../../ingot/patch/patch-text';
import { messageOf, OrmError } from '../../support/errors';
import { decodeText } from '../../support/text-file';

/** Some ten times the first patch of 2,000 tables. */
const MAX_MEBIBYTES = 64;

export function readPatch(file: string): ParsedPatch {
  let text: string;
  try {
    const bytes = readFileSync(file);
    if (bytes.length > MAX_MEBIBYTES * 2 ** 20)
      return { kind: 'damaged', why: `it is larger than ${MAX_MEBIBYTES} MiB` };
    text = decodeText(bytes, file);
  } catch (error) {
    return error instanceof OrmError
      ? { kind: 'damaged', why: 'it is neither UTF-8 nor UTF-16', line: error.location?.line }
      : { kind: 'damaged', why: `it cannot be read (${messageOf(error)})` };
  }
  return parsePatch(text);
}
