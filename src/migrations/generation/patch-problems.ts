import type { Disturbance } from '../../ingot/dependencies/dependency';
import type { ObjectKey } from '../../ingot/object-keys';
import { describeKey } from '../../ingot/objects';
import type { Clash } from '../../ingot/patch/conflicts';
import { SCHEMA_KEY_PREFIX } from '../../ingot/patch/patch';
import type { Violation } from '../../ingot/validate';
import type { PatchProblem, SourceLocation } from '../../support/errors';
import { readTextFile } from '../../support/text-file';
import { addedByThisBranch } from './git-facts';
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
  return conflict(earlier, later, clash.key, `${reasonFor(clash)}.`);
}

function reasonFor(clash: Clash): string {
  const object = clash.key.startsWith(SCHEMA_KEY_PREFIX) ? clash.key.replace(':', ' ') : describeKey(clash.key);
  switch (clash.kind) {
    case 'bothChange':
      return `both change ${object}`;
    case 'undermines':
      return `${clash.by} ${VERBS[clash.how]} ${object}, which ${clash.of} relies on`;
    case 'unmanagedObject':
      return `one adds ${object}, and the other creates ${describeKey(clash.rival)} without regard to its privileges`;
    case 'rivalTriggers':
      return `${describeKey(clash.rival)} and ${object} would fire in whichever order they are deployed`;
  }
}

export function violationProblem(earlier: StoredPatch, later: StoredPatch, { key, message }: Violation): PatchProblem {
  return conflict(earlier, later, key, `with both, ${message}`);
}

export function misfitProblem({ id, file }: StoredPatch, key: ObjectKey): PatchProblem {
  return {
    code: 'patch-conflict',
    message: `${id} was generated when ${describeKey(key)} was not as the migrations before it now leave it.`,
    hint: `Restore the earlier pair that was deleted or edited. Or revert ${id} wherever it is applied, delete its pair, and generate it again.`,
    migration: id,
    object: key,
    location: locateKey(file, key),
  };
}

function conflict(earlier: StoredPatch, later: StoredPatch, object: ObjectKey, why: string): PatchProblem {
  const own = addedByThisBranch([earlier.file, later.file]);
  const { id, file } = own === earlier.file ? earlier : later;
  const revert = own === undefined ? 'Revert the one that is not merged yet' : `${id} is this branch's. Revert it`;
  return {
    code: 'patch-conflict',
    message: `${earlier.id} and ${later.id} come from different branches and conflict: ${why}`,
    hint:
      `${revert} wherever it is applied (\`orm-cli migration:down ${id}\`). Delete its .migration.ts and ` +
      '.ingot.json, and the later pairs of its branch. Then run `orm-cli migration:create` again.' +
      (own === undefined ? '' : "\nIf it is the branch's last, `orm-cli migrate dev --amend` does all that."),
    migration: id,
    object,
    location: locateKey(file, object),
  };
}

function locateKey(file: string, key: ObjectKey): SourceLocation {
  const index = readTextFile(file)
    .split('\n')
    .findIndex((line) => line.includes(JSON.stringify(key)));
  return index < 0 ? { file } : { file, line: index + 1 };
}
