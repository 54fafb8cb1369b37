import { interimName, nameKey } from '../../ingot/names';
import type { ChangeOf, Renameable } from '../change';

export type Rename = ChangeOf<'rename' | 'renameSequence' | 'renameEnumValue'>;

/** Tables and types go first, as the others are addressed through them. A swap goes by way of an interim name. */
export function orderRenames(renames: readonly Rename[], maxNameLength: number): Rename[] {
  return [0, 1, 2].flatMap((level) =>
    untangle(
      renames.filter((rename) => levelOf(rename) === level),
      maxNameLength,
    ),
  );
}

function levelOf(rename: Rename): number {
  if (rename.kind !== 'rename') return 2;
  return rename.object.kind === 'column' ? 1 : 'table' in rename.object ? 2 : 0;
}

function untangle(renames: readonly Rename[], maxNameLength: number): Rename[] {
  const ordered: Rename[] = [];
  let pending = [...renames];
  while (pending.length > 0) {
    const held = new Set(
      pending.flatMap((rename) => (slotsOf(rename).from === slotsOf(rename).to ? [] : [slotsOf(rename).from])),
    );
    const free = pending.filter((rename) => !held.has(slotsOf(rename).to));
    const [first, ...rest] = pending.filter((rename) => held.has(slotsOf(rename).to));
    ordered.push(...free);
    if (!first) break;
    if (free.length > 0) {
      pending = [first, ...rest];
    } else {
      const [away, back] = split(first, maxNameLength);
      ordered.push(away);
      pending = [...rest, back];
    }
  }
  return ordered;
}

/** The name that it frees and the name that it takes, within their namespace. Too wide a namespace is harmless. */
function slotsOf(rename: Rename): { readonly from: string; readonly to: string } {
  const within = (space: string | undefined, from: string, to: string): { from: string; to: string } => ({
    from: `${space} ${from.toLowerCase()}`,
    to: `${space} ${to.toLowerCase()}`,
  });
  if (rename.kind === 'renameEnumValue')
    return { from: `${nameKey(rename.enum)} = ${rename.from}`, to: `${nameKey(rename.enum)} = ${rename.to}` };
  if (rename.kind === 'renameSequence') return within(rename.table.schema, rename.from, rename.to);
  const { object, to } = rename;
  if (!('table' in object)) return { from: nameKey(object.definition), to: nameKey(to) };
  return within(
    object.kind === 'column' ? nameKey(object.table) : object.table.schema,
    object.definition.name,
    to.name,
  );
}

function split(rename: Rename, maxNameLength: number): [away: Rename, back: Rename] {
  const from = rename.kind === 'rename' ? rename.object.definition.name : rename.from;
  const name = interimName(from, 'swap', maxNameLength);
  if (rename.kind !== 'rename')
    return [
      { ...rename, to: name },
      { ...rename, from: name },
    ];
  const { object } = rename;
  const schema = 'table' in object ? undefined : object.definition.schema;
  const moved = { ...object, definition: { ...object.definition, name } } as Renameable;
  return [
    { ...rename, to: { schema, name }, interim: true },
    { ...rename, object: moved, formerly: from },
  ];
}
