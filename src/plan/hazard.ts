export const HAZARD_KINDS = ['data-loss', 'may-fail', 'breaks-code', 'blocks'] as const;

export type HazardKind = (typeof HAZARD_KINDS)[number];

/** A risk that a step runs on a database that holds rows and serves traffic. */
export interface Hazard {
  readonly kind: HazardKind;
  /** What can happen, in the user's own names. */
  readonly message: string;
  /** The safer route. */
  readonly safer?: string;
}
