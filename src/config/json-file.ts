import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { ConfigError, type SourceLocation } from '../support/errors';
import { readTextFile } from '../support/text-file';
import type { ConfigSource } from './check-config';

const LARGEST_BYTES = 1 << 20;
const DEEPEST_NESTING = 16;

const OPTIONS = { allowTrailingComma: true };

const EXPLANATIONS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'names and texts need straight double quotes',
  InvalidEscapeCharacter: 'a backslash must be doubled, or in a path be written as /',
  UnexpectedEndOfString: 'a closing quote is missing',
};

/** Reads JSON that may have comments and trailing commas. */
export function readJsonConfig(file: string): ConfigSource {
  if (statSync(file).size > LARGEST_BYTES)
    throw new ConfigError('the config is larger than 1 MiB.', { location: { file } });
  const text = readTextFile(file);
  assertWellFormed(text, file);
  const tree = parseTree(text, [], OPTIONS);
  return {
    value: tree && getNodeValue(tree),
    root: dirname(file),
    locate(path): SourceLocation {
      const node = tree && findNodeAtLocation(tree, [...path]);
      return { file, line: text.slice(0, node?.offset ?? 0).split('\n').length };
    },
  };
}

function assertWellFormed(text: string, file: string): void {
  const refuse = (message: string, lineIndex: number, hint?: string): never => {
    throw new ConfigError(message, { location: { file, line: lineIndex + 1 }, hint });
  };
  if (text.trim() === '') refuse('the config is empty.', 0, 'Delete it and run `orm-cli init`.');

  const keysByLevel: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number): void => {
    if (keysByLevel.push(new Set()) > DEEPEST_NESTING)
      refuse(`the config nests deeper than ${DEEPEST_NESTING} levels.`, line);
  };
  const leave = (): void => void keysByLevel.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, _offset, _length, line) {
        if (keysByLevel.at(-1)?.has(key)) refuse(`the config sets "${key}" twice.`, line, 'Keep one of them.');
        keysByLevel.at(-1)?.add(key);
      },
      onError(code, offset, _length, line, column) {
        if (text.startsWith('<<<<<<<', offset))
          refuse('the config has git conflict markers.', line, 'Finish the merge.');
        const name = printParseErrorCode(code);
        const reason = EXPLANATIONS[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
        refuse(`the config is not valid JSON at column ${column + 1}: ${reason}.`, line);
      },
    },
    OPTIONS,
  );
}
