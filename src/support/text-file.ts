import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { UsageError } from './errors';

const LARGEST_BYTES = 256 << 20;

/** Reads a file that a person saved: UTF-8 or UTF-16, with or without a byte-order mark. Line ends become LF. */
export function readTextFile(file: string): string {
  return decodeText(readFileSync(file), file);
}

export function decodeText(bytes: Buffer, file: string): string {
  if (bytes.length > LARGEST_BYTES) throw new UsageError('this file is larger than 256 MiB.', { location: { file } });
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && !isUtf8(bytes)) throw notUnicode(bytes, file);
  const text = encoding === 'utf-8' ? bytes.toString().replace(/^\ufeff+/, '') : decodeUtf16(bytes, encoding, file);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function decodeUtf16(bytes: Buffer, encoding: string, file: string): string {
  const text = new TextDecoder(encoding).decode(bytes);
  if (!/[\0\ufffd]/.test(text)) return text;
  throw new UsageError('this file is neither UTF-8 nor UTF-16: it is UTF-32, binary, or a mixture of encodings.', {
    location: { file },
    hint: 'Save it as UTF-8.',
  });
}

// Our files all start with ASCII, so without a mark a zero byte still gives UTF-16 away.
function encodingOf([first, second]: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

// A legacy code page does not say which one it is, and a wrong guess would reach the database as a wrong value.
function notUnicode(bytes: Buffer, file: string): UsageError {
  const lines = bytes.toString('latin1').split('\n');
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  return new UsageError('this file is neither UTF-8 nor UTF-16: it seems to be saved in a legacy code page.', {
    location: { file, line },
    hint: 'Save it as UTF-8.',
  });
}
