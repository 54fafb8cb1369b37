import type { Dialect } from '../../../dialects/dialect';
import { perEngine } from '../vocabulary';

type Parameters = Readonly<Record<string, unknown>>;

const [HOUR, DAY] = [3600, 86_400];

/**
 * The parameters that are computed from the clock, such as 90 days ago, each as a function that gives that in SQL.
 * As values they would change the view whenever the entities are read.
 */
export function clockParameters(given: Parameters, evaluate: () => Parameters, dialect: Dialect): Parameters {
  if (!Object.values(given).some((value) => value instanceof Date)) return {};
  // Always the same local midnight, so that neither a month's length nor the start of a day depends on who reads it.
  const moment = new Date(2001, 0, 1).getTime();
  const relative = Object.entries(atMoment(moment, evaluate)).flatMap(([name, then]) => {
    const now = given[name];
    if (!(then instanceof Date && now instanceof Date) || then.getTime() === now.getTime()) return [];
    return [[name, (): string => fromNow(Math.round((then.getTime() - moment) / 1000), dialect)] as const];
  });
  return Object.fromEntries(relative);
}

function atMoment<Result>(moment: number, work: () => Result): Result {
  const real = Date;
  globalThis.Date = new Proxy(real, {
    construct: (target, args: unknown[]): Date => Reflect.construct(target, args.length > 0 ? args : [moment]),
    get: (target, key): unknown => (key === 'now' ? (): number => moment : Reflect.get(target, key)),
  });
  try {
    return work();
  } finally {
    globalThis.Date = real;
  }
}

function fromNow(seconds: number, dialect: Dialect): string {
  if (seconds === 0) return 'CURRENT_TIMESTAMP';
  const days = Math.round(Math.abs(seconds) / DAY);
  // Summer time adds or takes an hour in some zones.
  const isDays = days > 2 && Math.abs(Math.abs(seconds) - days * DAY) <= HOUR;
  const [count, unit] = isDays ? [days, 'DAY'] : [Math.abs(seconds), 'SECOND'];
  const interval = perEngine(dialect, `'${count} ${unit.toLowerCase()}s'`, `${count} ${unit}`);
  return `(CURRENT_TIMESTAMP ${seconds < 0 ? '-' : '+'} INTERVAL ${interval})`;
}
