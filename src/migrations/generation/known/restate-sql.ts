import type { DependencyGraph } from '../../../ingot/dependencies/graph';
import { kindOf } from '../../../ingot/kinds';
import { displayName, sameName } from '../../../ingot/names';
import type { SchemaObject } from '../../../ingot/objects';
import type { Table } from '../../../ingot/table';
import type { Renames } from '../../../plan/renames';
import { quotedName, type Quoting } from '../../../sql/quoting';
import { bare, isName, tokenize, type SqlToken } from '../../../sql/tokens';

/** The tables that some SQL reads, and the one whose rows it knows as NEW and OLD. */
interface Scope {
  readonly tables: readonly Table[];
  readonly row?: Table;
  /** In a body, a bare name may be a variable. */
  readonly isBody: boolean;
}

const BEFORE_TABLE: ReadonlySet<string> = new Set('from join update table only references'.split(' '));
const BEFORE_ITEM: ReadonlySet<string> = new Set(['select', 'distinct', ',']);

/**
 * Rewrites the free SQL of an object that no entity declares, since nobody else can. A name is replaced only where it
 * can mean nothing else; the planner warns of any that is left.
 */
export function withSqlRestated(object: SchemaObject, renames: Renames, graph: DependencyGraph): SchemaObject {
  const { quoting } = graph.capabilities;
  const rewrite = (sql: string, isBody: boolean, row?: Table): string => {
    const tables = [...new Set(graph.names.mentionedIn(sql).flatMap(({ name }) => graph.table(name) ?? []))];
    return rewritten(sql, { tables, row, isBody }, renames, quoting);
  };
  const changed = (fields: object): SchemaObject =>
    ({ ...object, definition: { ...object.definition, ...fields } }) as SchemaObject;

  if (object.kind === 'view') return changed({ sql: rewrite(object.definition.sql, false) });
  if (object.kind === 'trigger' && object.definition.action.kind === 'body') {
    const { action } = object.definition;
    return changed({ action: { ...action, body: rewrite(action.body, true, graph.table(object.table)) } });
  }
  if (object.kind === 'routine') {
    const callers = graph.ingot.tables.filter(({ triggers }) =>
      triggers.some(({ action }) => action.kind === 'call' && sameName(action.routine, object.definition)),
    );
    return changed({ body: rewrite(object.definition.body, true, callers.length === 1 ? callers[0] : undefined) });
  }
  // One that holds data would be made again, and emptied.
  if (object.kind !== 'sql' || kindOf(object).holdsData(object.definition, graph.capabilities)) return object;
  const { up, down, dependsOn } = object.definition;
  const successorOf = (name: string): string => {
    const table = graph.ingot.tables.find((each) => displayName(each) === name);
    return table ? displayName(renames.table(table)) : name;
  };
  const all = (statements: readonly string[]): string[] => statements.map((sql) => rewrite(sql, false));
  return changed({ up: all(up), down: all(down), dependsOn: dependsOn?.map(successorOf) });
}

function rewritten(sql: string, scope: Scope, renames: Renames, quoting: Quoting): string {
  const tokens = tokenize(sql, quoting);
  const at = (position: number): string => bare(tokens[position]);
  const spells = (token: SqlToken | undefined, name: string): boolean =>
    token !== undefined && isName(token) && (token.value === name || sql.slice(token.start, token.end) === name);
  const has = (table: Table, token: SqlToken): boolean => table.columns.some(({ name }) => spells(token, name));

  const tableAt = (position: number): Table | undefined => {
    const token = tokens[position];
    const table = scope.tables.find(({ name }) => spells(token, name));
    if (!token || !table) return undefined;
    if (at(position - 1) === '.') return spells(tokens[position - 2], table.schema ?? 'public') ? table : undefined;
    const isPlain = !scope.isBody && at(position - 1) !== 'as' && !scope.tables.some((each) => has(each, token));
    const isIntroduced = BEFORE_TABLE.has(at(position - 1)) && at(position - 2) !== 'distinct';
    const isInserted = at(position - 2) === 'insert' && at(position - 1) === 'into';
    return at(position + 1) === '.' || isIntroduced || isInserted || isPlain ? table : undefined;
  };
  const qualified = (qualifier: SqlToken | undefined): Table[] => {
    if (scope.row && ['new', 'old'].includes(bare(qualifier))) return [scope.row];
    const meant = tokens.flatMap((token, i) => {
      const alias = tokens[at(i + 1) === 'as' ? i + 2 : i + 1];
      return [token, alias].some((each) => each && isName(each) && each.value === qualifier?.value)
        ? (tableAt(i) ?? [])
        : [];
    });
    return [...new Set(meant)];
  };

  const successorAt = (token: SqlToken, position: number): string | undefined => {
    const table = tableAt(position);
    if (table)
      return renames.table(table).name === table.name ? undefined : quotedName(renames.table(table).name, quoting);
    if (['(', '.'].includes(at(position + 1)) || ['as', '::'].includes(at(position - 1))) return undefined;
    const isQualified = at(position - 1) === '.';
    const candidates = isQualified ? qualified(tokens[position - 2]) : scope.isBody ? [] : scope.tables;
    const [owner, rival] = candidates.filter((each) => has(each, token));
    const old = owner?.columns.find(({ name }) => spells(token, name))?.name;
    if (!owner || rival || old === undefined || renames.columnName(owner, old) === old) return undefined;
    const name = quotedName(renames.columnName(owner, old), quoting);
    // What selects it by its old name goes on working.
    const isItem =
      BEFORE_ITEM.has(at(position - (isQualified ? 3 : 1))) &&
      [',', 'from'].includes(at(position + 1)) &&
      isInSelectList(tokens, position);
    return isItem ? `${name} AS ${quotedName(old, quoting)}` : name;
  };
  return tokens.reduceRight((text, token, position) => {
    const successor = isName(token) ? successorAt(token, position) : undefined;
    return successor === undefined ? text : text.slice(0, token.start) + successor + text.slice(token.end);
  }, sql);
}

function isInSelectList(tokens: readonly SqlToken[], position: number): boolean {
  for (let [i, depth] = [position - 1, 0]; i >= 0 && depth >= 0; i--) {
    const word = bare(tokens[i]);
    depth += word === ')' ? 1 : word === '(' ? -1 : 0;
    if (depth === 0 && (word === 'select' || word === 'from')) return word === 'select';
  }
  return false;
}
