import type { QualifiedName } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import type { Hazard } from '../../../plan/hazard';

export function homelessRows(table: QualifiedName): Hazard {
  return {
    kind: 'may-fail',
    message: `Fails if a row of ${displayName(table)} fits no partition afterwards.`,
    safer: 'Delete such rows first, or give them a partition.',
  };
}
