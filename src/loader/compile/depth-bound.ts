/** What is inside one bracket, or one `${` of a template. */
interface Level {
  readonly isTemplate: boolean;
  /** The tokens of the current item, each of which may add a level. */
  tokens: number;
  /** The deepest bracket in that item. */
  inner: number;
  /** The deepest item so far. */
  deepest: number;
  /** What a comma does not end: it may be between the arguments of a type. */
  kept: number;
  /** The most tokens that an item with an `if` had, which an `else` may continue. */
  branch: number;
}

/** After one of these, a slash starts a regular expression. */
const BEFORE_OPERAND = new Set(
  '( , = : [ & | ? { ; => return typeof case in of instanceof void delete throw new do else yield await default'.split(
    ' ',
  ),
);

/**
 * A number that the depth of the code's syntax tree stays within, but for a small factor. This is no parser, and decides
 * nothing but whether the compiler needs protection. Where only a parser could go on, each character left counts.
 */
export function depthBound(source: string, hasJsx: boolean): number {
  const outer: Level[] = [];
  let level = newLevel(false);
  let [previousStart, previousEnd] = [0, 0];
  const close = (): void => {
    const depth = endItem(level, 0);
    level = outer.pop() ?? level;
    level.inner = Math.max(level.inner, depth);
  };
  const open = (isTemplate: boolean): void => {
    outer.push(level);
    level = newLevel(isTemplate);
  };

  for (let at = source.startsWith('#!') ? lineEnd(source, 0) : 0; at < source.length;) {
    const start = at;
    const char = source.charAt(at++);
    if (char <= ' ') continue;
    if (char === '/' && (source[at] === '/' || source[at] === '*')) {
      at = source[at] === '/' ? lineEnd(source, at) : source.indexOf('*/', at + 1) + 2;
      if (at < start + 2) break;
      continue;
    }
    level.tokens++;
    if (isWordPart(source.charCodeAt(start))) {
      while (isWordPart(source.charCodeAt(at))) at++;
      if (char === 'i' && source[start + 1] === 'f' && at === start + 2)
        level.branch = Math.max(level.branch, level.tokens);
      else if (char === 'e' && at === start + 4 && source.startsWith('else', start)) level.tokens += level.branch;
    } else if (char === '"' || char === "'") at = endOfQuoted(source, at, char);
    else if (char === '`' || (char === '}' && level.isTemplate)) {
      if (char === '}') close();
      at = endOfQuoted(source, at, '`');
      if (source[at - 1] === '{') open(true);
    } else if (char === '(' || char === '[' || char === '{') open(false);
    else if (char === ')' || char === ']' || char === '}') close();
    else if (char === ';') endItem(level, 0);
    else if (char === ',') endItem(level, level.kept);
    else if (char === '<' && !hasJsx) level.kept = level.tokens;
    else if (char === '=' && source[at] === '>') at++;
    else if (char === '/' || char === '<') {
      const meaning = char === '/' ? slashAt(source, start, previousStart, previousEnd) : undefined;
      if (meaning !== 'division') at = meaning === 'pattern' ? endOfPattern(source, at) : source.length;
      level.tokens += at - start;
    }
    // Before an operand or after one, `!` leaves it so.
    if (char !== '!') {
      previousStart = start;
      previousEnd = at;
    }
  }
  while (outer.length > 0) close();
  return endItem(level, 0);
}

/** Nothing where the token before it does not settle that. */
function slashAt(source: string, at: number, start: number, end: number): 'pattern' | 'division' | undefined {
  if (BEFORE_OPERAND.has(source.slice(start, end)) && source[start - 1] !== '.') return 'pattern';
  const followsOperand = isWordPart(source.charCodeAt(start)) || source[start] === ']';
  const isAlone = !source.slice(at + 1, lineEnd(source, at)).includes('/');
  return isAlone || (followsOperand && lineEnd(source, end) > at) ? 'division' : undefined;
}

function newLevel(isTemplate: boolean): Level {
  return { isTemplate, tokens: 0, inner: 0, deepest: 0, kept: 0, branch: 0 };
}

function endItem(level: Level, kept: number): number {
  level.deepest = Math.max(level.deepest, level.tokens + level.inner);
  level.tokens = level.kept = kept;
  if (kept === 0) level.inner = 0;
  return level.deepest;
}

function isWordPart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95;
}

function lineEnd(source: string, from: number): number {
  let at = from;
  for (let code; (code = source.charCodeAt(at)) !== 10 && code !== 0x2028 && code !== 0x2029 && at < source.length;)
    at++;
  return at;
}

/** Past the closing mark, or in a template past the next `${`. */
function endOfQuoted(source: string, from: number, mark: string): number {
  for (let at = from; at < source.length; at++) {
    const char = source[at];
    if (char === mark) return at + 1;
    if (char === '\\') at++;
    else if (char === '$' && mark === '`' && source[at + 1] === '{') return at + 2;
  }
  return source.length;
}

function endOfPattern(source: string, from: number): number {
  for (let at = from; at < source.length; at++) {
    if (source[at] === '/') return at + 1;
    if (source[at] === '\\') at++;
    else if (source[at] === '[') at = endOfQuoted(source, at + 1, ']') - 1;
  }
  return source.length;
}
