import type { QualifiedName } from '../../../../ingot/ingot';
import { listItems } from '../../../../sql/expressions';
import { spellingOf } from '../../../../sql/wording';
import type { PlannedStep } from '../../../shared/ddl/planned-step';
import { alterTable } from '../../ddl/alter-table';

export function alterStorage(table: QualifiedName, from = '', to = ''): PlannedStep[] {
  if (spellingOf(from, 'standard') === spellingOf(to, 'standard')) return [];
  const kept = namesOf(to);
  const reset = namesOf(from).filter((name) => !kept.includes(name));
  const actions = [reset.length > 0 && `RESET (${reset.join(', ')})`, to && `SET (${to})`];
  return [alterTable(table, actions.filter(Boolean).join(', '))];
}

function namesOf(storage: string): string[] {
  return listItems(storage, 'standard').map((item) => (item.split('=')[0] ?? '').trim().toLowerCase());
}
