import type { Disturbance } from '../../ingot/dependencies/dependency';
import { describeKey, type ObjectKey } from '../../ingot/objects';
import type { Clash } from '../../ingot/patch/conflicts';
import type { Violation } from '../../ingot/validate';
import type { PatchProblem } from '../../support/errors';
import type { StoredPatch } from './patch-files';

const VERBS: Readonly<Record<Disturbance, string>> = {
  removed: 'drops or rebuilds',
  renamed: 'renames',
  retyped: 'changes the type or collation of',
  relabelled: 'renames a value of',
  restated: 'redefines',
  redefined: 'redefines',
  reshaped: 'adds a column to',
  updated: 'updates',
  changed: 'changes',
};

export function clashProblem(earlier: StoredPatch, later: StoredPatch, clash: Clash): PatchProblem {
  const object = describeKey(clash.key);
  const why =
    clash.kind === 'bothChange'
      ? `both change ${object}`
      : `${clash.by} ${VERBS[clash.how]} ${object}, which ${clash.of} relies on`;
  return conflict(later, clash.key, `${earlier.id} and ${later.id} come from different branches and conflict: ${why}.`);
}

export function violationProblem(
  culprits: readonly StoredPatch[],
  last: StoredPatch,
  { key, message }: Violation,
): PatchProblem {
  return conflict(
    last,
    key,
    `${culprits.map(({ id }) => id).join(' and ')} come from different branches, and together they are not valid: ${message}`,
  );
}

export function misfitProblem({ id, file }: StoredPatch, key: ObjectKey): PatchProblem {
  return {
    code: 'patch-conflict',
    message: `${id} was generated when ${describeKey(key)} was not as the migrations before it now leave it.`,
    hint: `Restore the earlier pair that was deleted or edited. Or revert ${id} wherever it is applied, delete its pair, and generate it again.`,
    migration: id,
    object: key,
    location: { file },
  };
}

function conflict({ id, file }: StoredPatch, object: ObjectKey, message: string): PatchProblem {
  const hint = `Revert one of them wherever it is applied (\`orm-cli migration:down ${id}\`), delete its .migration.ts and .ingot.json, and run \`orm-cli migration:create\` again.`;
  return { code: 'patch-conflict', message, hint, migration: id, object, location: { file } };
}
