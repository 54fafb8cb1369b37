import type { ExpressionPair, Pair } from '../dialects/shared/catalog/normaliser';
import type { Difference } from '../ingot/difference';
import { same } from '../ingot/equality';
import type { ObjectOf, SchemaObject } from '../ingot/objects';
import type { Domain } from '../ingot/user-types';
import { selectsEverything } from '../sql/names';
import type { Quoting } from '../sql/quoting';
import { tokenize } from '../sql/tokens';
import { wording } from '../sql/wording';

/** A piece of an object that a server rewrites, as the pair of it with itself. */
type Piece = Pair;

/** An object taken apart into what must be equal as it stands, and the pieces that only a server can compare. */
interface Parts {
  readonly rest: unknown;
  readonly pieces: readonly (Piece | undefined)[];
}

/** What the server must find alike for a difference to be none. Nothing if it is one whatever the server says. */
export function pairsBetween({ expected, found }: Difference, quoting: Quoting): Pair[] | undefined {
  if (!expected || !found) return undefined;
  const [ours, theirs] = [partsOf(expected, quoting), partsOf(found, quoting)];
  const kinds = ({ pieces }: Parts): unknown[] => pieces.map((piece) => piece?.kind);
  if (!same(ours.rest, theirs.rest) || !same(kinds(ours), kinds(theirs))) return undefined;
  return theirs.pieces.flatMap((their, i) => {
    const our = ours.pieces[i];
    if (!our || !their || sameWording(our.expected, their.found, quoting)) return [];
    return { ...our, found: their.found } as Pair;
  });
}

function sameWording(ours: Pair['expected'], theirs: Pair['found'], quoting: Quoting): boolean {
  const worded = (side: Pair['expected']): unknown =>
    typeof side === 'string' ? wording(side, quoting) : 'sql' in side ? wording(side.sql, quoting) : side;
  return same(ours, theirs) || same(worded(ours), worded(theirs));
}

function both<Side>(side: Side): { expected: Side; found: Side } {
  return { expected: side, found: side };
}

function partsOf(object: SchemaObject, quoting: Quoting): Parts {
  const piece = (kind: ExpressionPair['kind'], sql: string | undefined): Piece | undefined =>
    sql !== undefined && 'table' in object ? { kind, table: object.table, ...both(sql) } : undefined;
  switch (object.kind) {
    case 'column':
      return columnParts(object);
    case 'table':
    case 'partition': {
      const { partitionBy, bounds, ...rest } = { bounds: undefined, ...object.definition };
      const table = 'table' in object ? object.table : object.definition;
      return {
        rest,
        pieces: [
          partitionBy ? { kind: 'expression', table, ...both(partitionBy) } : undefined,
          piece('bounds', bounds),
        ],
      };
    }
    case 'check':
      return { rest: {}, pieces: [piece('condition', object.definition.expression)] };
    case 'index': {
      const { where, parts, ...rest } = object.definition;
      return {
        rest: { ...rest, parts: parts.map((part) => ({ ...part, expression: undefined })) },
        pieces: [piece('condition', where), ...parts.map((part) => piece('expression', part.expression))],
      };
    }
    case 'trigger': {
      const { when, action, ...rest } = object.definition;
      const body = action.kind === 'body' ? wording(action.body, quoting) : undefined;
      return { rest: { ...rest, action: { ...action, body } }, pieces: [piece('triggerCondition', when)] };
    }
    case 'policy': {
      const { using, withCheck, ...rest } = object.definition;
      return { rest, pieces: [piece('policyCondition', using), piece('policyCondition', withCheck)] };
    }
    case 'view': {
      const { sql, ...rest } = object.definition;
      return { rest, pieces: [{ kind: 'query', anyOrder: selectsEverything(tokenize(sql, quoting)), ...both(sql) }] };
    }
    case 'domain':
      return domainParts(object.definition);
    case 'composite': {
      const { fields, comment } = object.definition;
      return {
        rest: [comment, ...fields.map((field) => ({ ...field, type: { ...field.type, name: undefined } }))],
        pieces: fields.map(({ type }) => ({ kind: 'type', ...both(type.name) })),
      };
    }
    case 'routine':
      // A server keeps a body as it was written.
      return { rest: { ...object.definition, body: wording(object.definition.body, quoting) }, pieces: [] };
    default:
      // A kind whose SQL the server rewrites needs a case: compared as it stands, it always differs.
      return { rest: object.definition, pieces: [] };
  }
}

function domainParts(domain: Domain): Parts {
  const { type, default: value, checks = [], ...rest } = domain;
  return {
    rest: { ...rest, type: { ...type, name: undefined }, checks: checks.map(({ name }) => name) },
    pieces: [
      { kind: 'type', ...both(type.name) },
      value && { kind: 'default', table: domain, type, ...both(value) },
      ...checks.map(({ expression }): Piece => ({ kind: 'valueCondition', table: domain, type, ...both(expression) })),
    ],
  };
}

function columnParts({ table, definition }: ObjectOf<'column'>): Parts {
  const { type, default: value, computed, ...rest } = definition;
  return {
    rest: { ...rest, type: { ...type, name: undefined }, stored: computed?.stored },
    pieces: [
      { kind: 'type', ...both(type.name) },
      value && { kind: 'default', table, type, ...both(value) },
      computed && { kind: 'expression', table, type, ...both(computed.expression) },
    ],
  };
}
