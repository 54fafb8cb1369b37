import type { StatementsPair } from '../dialects/shared/catalog/normaliser';
import type { Connection } from '../dialects/shared/connection/connection';
import type { SqlObject } from '../ingot/ingot';
import { groupBy } from '../support/collections';
import { isOpaque, type Footprint } from './footprint';

/** The catalog's object that a statement is about, and whether the server finds the two alike. */
export interface Counterpart {
  readonly object: SqlObject;
  readonly alike: boolean;
}

type Side = ReadonlyMap<SqlObject, readonly Footprint[]>;

/** Puts each object that one of the `loose` statements is about to the server. Most statements get no verdict. */
export async function judgeStatements(
  connection: Connection,
  ours: Side,
  theirs: Side,
  loose: readonly Footprint[],
): Promise<Map<Footprint, Counterpart>> {
  const all = [...ours.values()].flat();
  const [ourStatements, theirObjects] = [
    groupBy(all, subjectOf),
    groupBy(theirs, ([, [first]]) => first && subjectOf(first)),
  ];
  const opaque = all.filter(isOpaque);
  const cases = [...new Set(loose.map(subjectOf))].flatMap((subject) => {
    const [[object] = [], ...namesakes] = theirObjects.get(subject) ?? [];
    const statements = ourStatements.get(subject) ?? [];
    const mayBeAltered = opaque.some(({ words }) => words.has(statements[0]?.creates?.name ?? ''));
    return subject === undefined || !object || namesakes.length > 0 || mayBeAltered ? [] : { object, statements };
  });
  if (cases.length === 0) return new Map();

  const verdicts = await (
    await (await connection.dialect.inspector()).normaliser(connection)
  ).judge(
    cases.map(({ object, statements }): StatementsPair => ({
      kind: 'statements',
      expected: statements.map(({ sql }) => sql),
      found: object.up,
    })),
  );
  return new Map(
    cases.flatMap(({ object, statements }, i) => {
      const { kind } = verdicts[i] ?? {};
      return kind === 'unknown' ? [] : statements.map((statement) => [statement, { object, alike: kind === 'same' }]);
    }),
  );
}

/** `domain positive`, or `policy own on people`, for a statement that creates, alters or drops one. */
function subjectOf({ verb, targets, table }: Footprint): string | undefined {
  const target = targets.find(({ keyword }) => keyword !== verb);
  if (!target || !['create', 'alter', 'drop'].includes(verb)) return undefined;
  return `${target.keyword} ${target.name}${target.keyword === 'policy' ? ` on ${table}` : ''}`;
}
