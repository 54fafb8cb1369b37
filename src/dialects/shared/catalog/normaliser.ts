import type { ColumnDefault, ColumnType } from '../../../ingot/column';
import type { Ingot, QualifiedName, Routine } from '../../../ingot/ingot';

/** Knows which differences between what a user wrote and what a server reports are none. It only ever reads. */
export interface Normaliser {
  /** Leaves out what this server would supply anyway, and spells alike what it takes as one. Only for comparing. */
  settle(ingot: Ingot): Ingot;
  /** Has the server read both sides of each pair. The verdicts are in the order of the pairs. */
  judge(pairs: readonly Pair[]): Promise<Verdict[]>;
}

interface Sides<Side> {
  readonly expected: Side;
  readonly found: Side;
}

/** Two wordings that may mean the same. */
export type Pair = ExpressionPair | DefaultPair | TypePair | QueryPair | SignaturePair | StatementsPair;

export interface ExpressionPair extends Sides<string> {
  /** A trigger's condition reads the rows OLD and NEW, and a domain's VALUE. A partition's bounds are alike if their values are. */
  readonly kind: 'expression' | 'condition' | 'triggerCondition' | 'policyCondition' | 'valueCondition' | 'bounds';
  readonly table: QualifiedName;
  /** Of the column that an expression computes, or of VALUE. */
  readonly type?: ColumnType;
}

export interface DefaultPair extends Sides<ColumnDefault> {
  readonly kind: 'default';
  readonly table: QualifiedName;
  readonly type: ColumnType;
}

export interface TypePair extends Sides<string> {
  readonly kind: 'type';
}

export interface QueryPair extends Sides<string> {
  readonly kind: 'query';
  /** `SELECT *` lists the columns in the order that its tables had then, which is no part of the schema. */
  readonly anyOrder?: boolean;
}

export interface SignaturePair extends Sides<Pick<Routine, 'parameters' | 'returns'>> {
  readonly kind: 'signature';
}

/** The statements that make one object which has no model. Few kinds of them can be judged. */
export interface StatementsPair extends Sides<readonly string[]> {
  readonly kind: 'statements';
}

export type Verdict = { readonly kind: 'same' | 'different' } | { readonly kind: 'unknown'; readonly reason: string };
