/** What a module imports from one specifier. */
export interface ImportRequest {
  readonly specifier: string;
  /** Pairs of a local name and the name that it imports, which is `*` for the namespace. */
  readonly imports: readonly NamePair[];
  /** Pairs of an exported name and the name that it imports. */
  readonly reexports: readonly NamePair[];
  /** `export * from`. */
  readonly exportsAll: boolean;
}

export type NamePair = readonly [name: string, source: string];

export interface ModuleSyntax {
  /** The code without its import and export syntax, line for line. */
  readonly body: string;
  readonly isEsm: boolean;
  readonly requests: readonly ImportRequest[];
  /** Pairs of an exported name and a local one. */
  readonly exports: readonly NamePair[];
}

export const DYNAMIC_IMPORT = '__ormImport';
export const IMPORT_META = '__ormMeta';
export const DEFAULT_EXPORT = '__ormDefault';

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const LINE_START = String.raw`(?<=^|\*/ )`;

// This reads the compiler's output, not what people write. There, a top-level statement starts its line or follows
// a comment, an import is one line, and a division has a space on either side. A second parse would take three times as
// long as the compiling.
const TOKEN = new RegExp(
  [
    STRING,
    COMMENT,
    String.raw`(?<!(?:[\w$)\]}"'\x60\x80-\uffff]|\+\+|--)(?<!\breturn) (?=/=? ))/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`,
    String.raw`${LINE_START}(?:(?:import (?![(=])|export \*|export \{(?:${STRING}|${COMMENT}|[^}])*\}).*|export (?!=)(?:default )?)`,
    String.raw`(?<![\w$.#])import(?:\.meta\b|\((?![\w$ ,=.]*\) \{$))`,
    '`',
  ].join('|'),
  'gm',
);
const TOKEN_OR_BRACE = new RegExp(`${TOKEN.source}|[{}]`, 'gm');
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*(`|\$\{)/y;
const STATEMENT = new RegExp(String.raw`^(?:import|export) (.*?)(?:(?: from )?(${STRING})(?: with .*?)?)?;$`);
const STRING_OR_COMMENT = new RegExp(`(${STRING})|${COMMENT}`, 'g');
const CLAUSE_ITEM = /[{}]|("[^"]*"|[^\s,{}]+)(?: as ("[^"]*"|[^\s,{}]+))?/g;
const DECLARED = /(?:async )?(?:function(?:\* ?| )|class )(?!extends )([^\s({]+)/y;

/** Finds the names that the variable declaration at this offset binds. */
export type VariableFinder = (offset: number) => readonly string[];

/** Takes the import and export syntax out of compiled code, so that the rest can run as a function's body. */
export function splitModule(code: string, variablesAt: VariableFinder): ModuleSyntax {
  const requests: ImportRequest[] = [];
  const exports: NamePair[] = [];
  let [body, copied, isEsm] = ['', 0, false];

  const rewrite = (token: string, end: number): string => {
    if (token === 'import(') return `${DYNAMIC_IMPORT}(`;
    if (token === 'import.meta') return IMPORT_META;
    isEsm = true;
    if (token !== 'export ' && token !== 'export default ') return readStatement(token, requests, exports);
    DECLARED.lastIndex = end;
    const declared = DECLARED.exec(code)?.[1];
    if (token === 'export default ') {
      exports.push(['default', declared ?? DEFAULT_EXPORT]);
      return declared ? '' : `var ${DEFAULT_EXPORT} = `;
    }
    for (const name of declared ? [declared] : variablesAt(end)) exports.push([name, name]);
    return '';
  };

  for (const { 0: token, index } of moduleTokens(code)) {
    body += code.slice(copied, index) + rewrite(token, index + token.length);
    copied = index + token.length;
  }
  return { body: (body + code.slice(copied)).replace(/^#!.*/, ''), isEsm, requests, exports };
}

/** The tokens that start with `import` or `export`, outside strings, comments and the text of templates. */
function moduleTokens(code: string): RegExpExecArray[] {
  const tokens: RegExpExecArray[] = [];
  const open: string[] = [];
  for (let position = 0; ;) {
    const pattern = open.length === 0 ? TOKEN : TOKEN_OR_BRACE;
    pattern.lastIndex = position;
    const match = pattern.exec(code);
    if (!match) return tokens;
    position = pattern.lastIndex;
    const first = code.charAt(match.index);
    if (first === '{') open.push(first);
    else if (first === 'i' || first === 'e') tokens.push(match);
    else if (first === '`' || (first === '}' && open.pop() === '${')) {
      TEMPLATE_TEXT.lastIndex = position;
      if (TEMPLATE_TEXT.exec(code)?.[1] === '${') open.push('${');
      position = TEMPLATE_TEXT.lastIndex || code.length;
    }
  }
}

/** Records an import or a list of exports, and returns as many empty lines. */
function readStatement(text: string, requests: ImportRequest[], exports: NamePair[]): string {
  const line = text.replace(STRING_OR_COMMENT, '$1').replaceAll('\n', ' ').trimEnd();
  const [, clause = '', quoted] = STATEMENT.exec(line) ?? [];
  const pairs = namePairs(clause);
  if (quoted === undefined) exports.push(...pairs);
  else {
    const [imports, reexports] = line.startsWith('import') ? [pairs, []] : [[], pairs];
    requests.push({ specifier: unquote(quoted), imports, reexports, exportsAll: clause === '*' });
  }
  return `;${text.replace(/.+/g, '')}`;
}

/** Of `a, * as b` or `{ c, d as e }`. */
function namePairs(clause: string): NamePair[] {
  const pairs: NamePair[] = [];
  let isBraced = false;
  for (const [token, source, name] of clause.matchAll(CLAUSE_ITEM)) {
    if (source === undefined) isBraced = token === '{';
    else if (name !== undefined) pairs.push([unquote(name), unquote(source)]);
    else if (source !== '*') pairs.push([unquote(source), isBraced ? unquote(source) : 'default']);
  }
  return pairs;
}

function unquote(text: string): string {
  if (text[0] !== '"' && text[0] !== "'") return text;
  return text.includes('\\') ? (JSON.parse(text) as string) : text.slice(1, -1);
}
