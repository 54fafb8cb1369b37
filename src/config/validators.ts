import { didYouMean } from '../support/suggest';

export type SettingPath = readonly (string | number)[];

/** Checks one value of a config and gives its normal form. It never quotes a text, which may be a password. */
export type Rule<Value> = (value: unknown, path: SettingPath) => Value;

export class InvalidSetting extends Error {
  constructor(
    readonly path: SettingPath,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };

// Where both PostgreSQL's lock_timeout and Node's timers end.
const LONGEST_DURATION = 24 * 24 * 3_600_000;

export function mustBe(path: SettingPath, expected: string): InvalidSetting {
  return new InvalidSetting(path, `${path.length === 0 ? 'the config' : `"${path.join('.')}"`} must be ${expected}`);
}

export const anyText: Rule<string> = (value, path) => {
  if (typeof value !== 'string') throw mustBe(path, 'a string.');
  return value;
};

export const text: Rule<string> = (value, path) => {
  if (typeof value !== 'string' || value.trim() === '') throw mustBe(path, 'a string that is not empty.');
  return value;
};

export const flag: Rule<boolean> = (value, path) => {
  if (typeof value !== 'boolean') throw mustBe(path, 'true or false, without quotes.');
  return value;
};

export const texts: Rule<readonly string[]> = (value, path) => {
  if (typeof value === 'string') return [text(value, path)];
  if (!Array.isArray(value)) throw mustBe(path, 'a string or a list of strings.');
  return value.map((item, index) => text(item, [...path, index]));
};

export const duration: Rule<number> = (value, path) => {
  const written = typeof value === 'number' ? `${value}ms` : typeof value === 'string' ? value : '';
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?(ms|s|min|m|h)$/.exec(written.trim().toLowerCase()) ?? [];
  const milliseconds = Math.round(Number(amount) * (MILLISECONDS[unit] ?? NaN));
  if (milliseconds >= 1 && milliseconds <= LONGEST_DURATION) return milliseconds;
  throw mustBe(path, 'a duration from 1 ms to 24 days: "500ms", "3s", "10min", "1h", or a number of milliseconds.');
};

/** In any letter case. `aliases` has the names that other tools use. */
export function oneOf<Choice extends string>(
  choices: readonly Choice[],
  aliases: ReadonlyMap<string, Choice> = new Map(),
): Rule<Choice> {
  return (value, path) => {
    const given = typeof value === 'string' ? value.trim().toLowerCase() : '';
    const choice = choices.find((each) => each === given) ?? aliases.get(given);
    if (choice !== undefined) return choice;
    throw mustBe(path, `one of ${choices.map((each) => `"${each}"`).join(', ')}.${didYouMean(given, choices)}`);
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

type Rules<Shape> = { readonly [Key in keyof Shape]-?: Rule<NonNullable<Shape[Key]>> };

export function record<Shape>(rules: Rules<Shape>, required: readonly (keyof Shape & string)[] = []): Rule<Shape> {
  const known = new Map<string, Rule<unknown>>(Object.entries(rules));
  return (value, path) => {
    if (!isRecord(value)) throw mustBe(path, 'an object.');
    const checked: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(value)) {
      const rule = known.get(key);
      if (!rule) throw unknownKey(path, key, [...known.keys()]);
      if (item !== undefined) checked[key] = rule(item, [...path, key]);
    }
    const missing = required.find((key) => !(key in checked));
    if (missing) throw new InvalidSetting(path, `the config has no "${[...path, missing].join('.')}".`);
    return checked as Shape;
  };
}

function unknownKey(parent: SettingPath, key: string, known: readonly string[]): InvalidSetting {
  const path = [...parent, key];
  const suggestion = didYouMean(key, known);
  const hint = suggestion ? undefined : `The settings here are ${known.join(', ')}.`;
  return new InvalidSetting(path, `the config has an unknown setting "${path.join('.')}".${suggestion}`, hint);
}
