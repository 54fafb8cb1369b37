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
const TOKEN = [
  STRING,
  COMMENT,
  String.raw`(?<!(?:[\w$)\]}"'\x60\x80-\uffff]|\+\+|--)(?<!\breturn) (?=/=? ))/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`,
  String.raw`${LINE_START}(?:(?:import (?![(=])|export \*|export \{(?:${STRING}|${COMMENT}|[^}])*\}).*|export (?!=)(?:default )?)`,
  String.raw`(?<![\w$.#])import(?:\.meta\b|\((?![\w$ ,=.]*\) \{$))`,
  '[^]',
].join('|');
/** Passes over strings and plain code, and captures the token after them. Inside a template, a brace is one too. */
const nextToken = (stops: string): RegExp =>
  new RegExp(String.raw`(?:[^"'\x60/ie${stops}]+|[ie](?!mport|xport)|${STRING}){0,999}(${TOKEN}|$)`, 'my');
const [IN_CODE, IN_TEMPLATE] = [nextToken(''), nextToken('{}')];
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

  for (const { token, end } of moduleTokens(code)) {
    body += code.slice(copied, end - token.length) + rewrite(token, end);
    copied = end;
  }
  return { body: body + code.slice(copied), isEsm, requests, exports };
}

/** The tokens that start with `import` or `export`, outside strings, comments and the text of templates. */
function moduleTokens(code: string): { token: string; end: number }[] {
  const tokens: { token: string; end: number }[] = [];
  const open: string[] = [];
  for (let end = 0; end < code.length;) {
    const pattern = open.length === 0 ? IN_CODE : IN_TEMPLATE;
    pattern.lastIndex = end;
    const token = pattern.exec(code)?.[1] ?? '';
    end = pattern.lastIndex;
    if (token === '{' && open.length > 0) open.push(token);
    else if (token.startsWith('import') || token.startsWith('export')) tokens.push({ token, end });
    else if (token === '`' || (token === '}' && open.pop() === '${')) {
      TEMPLATE_TEXT.lastIndex = end;
      if (TEMPLATE_TEXT.exec(code)?.[1] === '${') open.push('${');
      end = TEMPLATE_TEXT.lastIndex || code.length;
    }
  }
  return tokens;
}

/** Records an import or a list of exports, and returns as many empty lines. */
function readStatement(text: string, requests: ImportRequest[], exports: NamePair[]): string {
  const line =
    text.includes('/*') || text.includes('//')
      ? text.replace(STRING_OR_COMMENT, '$1').replaceAll('\n', ' ').trimEnd()
      : text;
  const [, clause = '', quoted] = STATEMENT.exec(line) ?? [];
  const pairs = namePairs(clause);
  if (quoted === undefined) exports.push(...pairs);
  else {
    const [imports, reexports] = line.startsWith('import') ? [pairs, []] : [[], pairs];
    requests.push({ specifier: unquote(quoted), imports, reexports, exportsAll: clause === '*' });
  }
  return line === text ? ';' : `;${text.replace(/.+/g, '')}`;
}

/** Of `a, * as b` or `{ c, d as e }`. */
function namePairs(clause: string): NamePair[] {
  const pairs: NamePair[] = [];
  let isBraced = false;
  for (let item; (item = CLAUSE_ITEM.exec(clause));) {
    const { 0: token, 1: source, 2: name } = item;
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
