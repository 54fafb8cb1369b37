import { compareIds } from '../../migrations/files/list-files';
import type { Version } from '../../migrations/history/development-mark';
import type { AppliedRecord } from '../../migrations/history/records';
import type { Quoting } from '../../sql/quoting';
import { entangled } from './entangled';

/** The pending migration that has the very steps of an applied one, as when that was generated again after a rebase. */
export function heirOf(record: AppliedRecord, pending: readonly Version[]): Version | undefined {
  // A checksum covers only the label of a step that is code.
  const isSame = ({ checksum, sourceHash, up }: Version): boolean =>
    checksum === record.checksum && (sourceHash === record.sourceHash || up.every((step) => 'sql' in step));
  return pending.find(isSame);
}

/** Whether it matters that a migration has run before others, which its new id puts first. */
export function isOvertaken(heir: Version, appliedLater: readonly Version[], quoting: Quoting): boolean {
  return appliedLater.some((other) => compareIds(other.id, heir.id) < 0 && entangled(other, heir, quoting));
}
