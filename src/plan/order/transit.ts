import type { QualifiedName } from '../../ingot/ingot';
import { indexNamesOf } from '../../ingot/keys';
import { interimName, nameKey, sameName } from '../../ingot/names';
import { namedIn } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import type { Change, ChangeOf, Renameable } from '../change';
import type { Comparison } from '../comparison';
import { orderRenames, type Rename } from './rename-order';

type Move = ChangeOf<'rename'>;

/**
 * A table takes its indexes and sequences to another schema under the names that they have. Where one of those is taken
 * there, it stops over in a schema of its own, and does all its renaming in that.
 */
export function orderMoves(renames: readonly Rename[], comparison: Comparison): Change[] {
  const { maxNameLength } = comparison.rules.capabilities;
  const moves = renames.filter(isMove);
  const contested = moves.filter((move) => isContested(move, moves, comparison));
  const stops = new Map(
    contested.map(({ to }) => [
      nameKey(to),
      { schema: interimName(`${to.schema ?? ''}_${to.name}`, 'moving', maxNameLength), name: to.name },
    ]),
  );
  const stopOf = (name: QualifiedName): QualifiedName => stops.get(nameKey(name)) ?? name;
  const schemas = [...stops.values()].map(({ schema }) => schema);

  return [
    ...schemas.map((name): Change => ({ kind: 'createSchema', name })),
    ...orderRenames(
      renames.map((rename) => redirected(rename, stopOf)),
      maxNameLength,
    ),
    ...contested.map(({ object, to }): Change => {
      const stopped = { ...object, definition: { ...object.definition, ...stopOf(to) } } as Renameable;
      return { kind: 'rename', object: stopped, to, interim: true };
    }),
    ...schemas.map((name): Change => ({ kind: 'dropSchema', name })),
  ];
}

function isMove(rename: Rename): rename is Move {
  return (
    rename.kind === 'rename' && !('table' in rename.object) && rename.object.definition.schema !== rename.to.schema
  );
}

function isContested({ object, to }: Move, moves: readonly Move[], { before, after }: Comparison): boolean {
  const arrives = (old: QualifiedName): boolean =>
    moves.some((move) => sameName(move.object.definition, old) && move.to.schema === to.schema);
  const rivals = [
    ...namedIn(before.ingot, 'relation', 'type').filter(
      (old) => !sameName(old, object.definition) && (old.schema === to.schema || arrives(old)),
    ),
    ...namedIn(after.ingot, 'relation', 'type').filter((next) => !sameName(next, to) && next.schema === to.schema),
  ];
  const taken = new Set(rivals.flatMap(namesHeldBy));
  return namesHeldBy(before.table(object.definition) ?? object.definition).some((name) => taken.has(name));
}

function namesHeldBy(object: Table | QualifiedName): string[] {
  if (!('indexes' in object)) return [object.name];
  const sequences = object.columns.flatMap(({ generation }) =>
    generation && 'sequence' in generation ? [generation.sequence.name] : [],
  );
  return [object.name, ...indexNamesOf(object), ...sequences];
}

function redirected(rename: Rename, stopOf: (name: QualifiedName) => QualifiedName): Rename {
  if (rename.kind === 'renameSequence') return { ...rename, table: stopOf(rename.table) };
  if (rename.kind === 'renameEnumValue') return { ...rename, enum: stopOf(rename.enum) };
  const { object, to } = rename;
  return 'table' in object
    ? { ...rename, object: { ...object, table: stopOf(object.table) } }
    : { ...rename, to: stopOf(to) };
}
