import type { ColumnType } from '../../../../ingot/column';
import type { StepSettings } from '../../../shared/running/runtime';
import { IN_UTC } from '../../settings';

// Converting dates and times. The server reads 05/03/24 as 2005, and a timestamp in the session's zone.

const DATE = '([0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{8})';
const MINUTES = ':[0-9]{2}(:[0-9]{2}([.][0-9]{1,6}0*)?)?';
const UTC = ' ?(Z|UTC|[+-]00(:?00)?)';
const ANY_ZONE = ' ?(Z|UTC|[+-][0-9]{2}(:?[0-5][0-9])?)';

export function changesZone(from: ColumnType, to: ColumnType): boolean {
  return (from.name === 'timestamp') !== (to.name === 'timestamp');
}

export function castSettings(from: ColumnType, to: ColumnType): StepSettings {
  return changesZone(from, to) ? IN_UTC : {};
}

/** A `--using` that converts in a zone of the user's choice. It runs in the account's zone. */
export function zoneExample(column: string, from: ColumnType): string {
  const zones = ["'+01:00'", '@@time_zone'];
  return `CONVERT_TZ(${column}, ${(from.name === 'timestamp' ? zones.toReversed() : zones).join(', ')})`;
}

/** True of text that the server would have to guess at, or that has an offset which the type cannot hold. */
export function unclearTime(column: string, to: ColumnType): string {
  const pattern =
    to.name === 'time'
      ? `-?([0-9]{1,2} )?[0-9]{1,3}${MINUTES}`
      : `${DATE}([T ][0-9]{1,2}${MINUTES}(${to.name === 'timestamp' ? ANY_ZONE : UTC})?)?`;
  return `${column} NOT REGEXP '^ *${pattern} *$'`;
}

export function hasZone(column: string): string {
  return `${column} REGEXP ':.*[-+ZU]'`;
}

export function withoutZone(column: string): string {
  return `REGEXP_SUBSTR(${column}, '[^ ][^:]*(:[0-9:.]+)?')`;
}

/** The text without its zone, which MariaDB cannot read at all and MySQL only in one spelling. */
export function inUtc(column: string, to: ColumnType): string {
  if (to.name !== 'timestamp') return withoutZone(column);
  const offset = `RPAD(REPLACE(REGEXP_REPLACE(${column}, '^[^:]*:[^-+]*| ', ''), ':', ''), 5, '0')`;
  return `${withoutZone(column)} - INTERVAL INSERT(${offset}, 4, 0, ':') HOUR_MINUTE`;
}
