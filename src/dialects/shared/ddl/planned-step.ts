import type { Change } from '../../../plan/change';
import type { Hazard } from '../../../plan/hazard';
import type { Carrying } from '../carrying/carrier';
import type { StepSettings } from '../running/runtime';

/** A step as it is written into a migration file. */
export type PlannedStep = { readonly settings?: StepSettings; readonly joinsNext?: true } & (
  | {
      readonly kind: 'sql';
      readonly sql: string;
      readonly hazards: readonly Hazard[];
      readonly comment?: string;
      readonly carry?: Carrying;
    }
  | { readonly kind: 'guard'; readonly sql: string; readonly message: string }
);

export interface Rendered {
  readonly change: Change;
  readonly steps: readonly PlannedStep[];
}

/** A hazard, or `false` where its condition does not hold. */
export type Risk = Hazard | false | undefined;

const LINE_WIDTH = 100;

export function statement(sql: string, ...risks: Risk[]): PlannedStep {
  return { kind: 'sql', sql, hazards: risks.filter((risk) => typeof risk === 'object') };
}

export function guard(sql: string, message: string): PlannedStep {
  return { kind: 'guard', sql, message };
}

/** Puts a comment above the first of the steps. */
export function noted(comment: string | undefined, [first, ...rest]: readonly PlannedStep[]): PlannedStep[] {
  return first ? [first.kind === 'sql' && comment !== undefined ? { ...first, comment } : first, ...rest] : [];
}

/** Has each of the steps run under these settings, whatever the account's are. */
export function stating(settings: StepSettings, steps: readonly PlannedStep[]): PlannedStep[] {
  if (Object.keys(settings).length === 0) return [...steps];
  return steps.map((step) => ({ ...step, settings: { ...step.settings, ...settings } }));
}

type Part = string | false | undefined;

/** Joins the parts that are there with spaces. */
export function words(...parts: Part[]): string {
  return parts.filter(Boolean).join(' ');
}

/** Like `words`, but each part gets a line of its own if they are too long for one. */
export function clauses(...parts: Part[]): string {
  const line = words(...parts);
  return line.length <= LINE_WIDTH && !line.includes('\n') ? line : parts.filter(Boolean).join('\n  ');
}

/** `( a, b )`, one item a line. */
export function block(items: readonly string[]): string {
  return items.length === 0 ? '()' : `(\n  ${items.join(',\n  ')}\n)`;
}

/** A user's SQL, safe to put a closing parenthesis after: a comment at its end would swallow that. */
export function enclosed(sql: string): string {
  return /(--|#)[^\n]*$/.test(sql) ? `(${sql}\n)` : `(${sql})`;
}
