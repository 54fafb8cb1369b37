export const HAZARD_KINDS = ['data-loss', 'may-fail', 'breaks-code', 'blocks', 'widens-access'] as const;

export type HazardKind = (typeof HAZARD_KINDS)[number];

/** A risk that a step runs on a database that holds rows and serves traffic. */
export interface Hazard {
  readonly kind: HazardKind;
  /** What can happen, in the user's own names. */
  readonly message: string;
  /** The safer route. */
  readonly safer?: string;
}

/** A hazard as a file lists it: its kind, and after a colon perhaps what can happen. */
export type BriefHazard = HazardKind | `${HazardKind}: ${string}`;

const MEANINGS: Readonly<Record<HazardKind, string>> = {
  'data-loss': 'The step destroys values.',
  'may-fail': 'The step can fail on existing rows.',
  'breaks-code': 'Running code may fail after the step.',
  blocks: 'The step blocks traffic while it runs.',
  'widens-access': 'Someone may see or do more after the step.',
};

/** Only a loss keeps its words, since reverting must name it even where the patches are not deployed. */
export function briefly(hazards: readonly Hazard[]): BriefHazard[] {
  return [
    ...new Set(hazards.map(({ kind, message }): BriefHazard => (kind === 'data-loss' ? `${kind}: ${message}` : kind))),
  ];
}

export function parseHazard(text: string): Hazard | undefined {
  const kind = HAZARD_KINDS.find((each) => text === each || text.startsWith(`${each}:`));
  return kind && { kind, message: text.slice(kind.length + 1).trim() || MEANINGS[kind] };
}
