import { dirname, join } from 'node:path';
import type { Capabilities } from '../../ingot/capabilities';
import type { Patch } from '../../ingot/patch/patch';
import { briefly, HAZARD_KINDS, type Hazard } from '../../plan/hazard';
import { checksumOf } from './checksum';
import type { MigrationFile } from './list-files';
import { PATCH_SUFFIX } from './list-patches';
import { readPatch } from './read-patch';
import type { SqlStep, Step } from './step';

// A file lists a step's hazards in brief. Its patch has their explanations, which hold while the step's SQL stays.

type Quoting = Capabilities['quoting'];

export function explanationsOf(steps: readonly Step[], quoting: Quoting): Patch['hazards'] {
  const entries = steps.filter(isHazardous).map((step) => [keyOf(step, quoting), step.hazards]);
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

export function withExplanations(
  { id, file }: MigrationFile,
  steps: readonly Step[],
  quoting: Quoting,
): readonly Step[] {
  if (!steps.some((step) => isHazardous(step) && step.hazards.some(({ safer }) => safer === undefined))) return steps;
  const parsed = readPatch(join(dirname(file), id + PATCH_SUFFIX));
  const explanations = parsed.kind === 'patch' ? parsed.patch.hazards : undefined;
  if (!explanations) return steps;
  return steps.map((step) => {
    if (!isHazardous(step)) return step;
    const known = (explanations[keyOf(step, quoting)] ?? []).filter(isHazard);
    const explain = (listed: Hazard): Hazard[] => {
      const explained = known.filter((each) => briefly([each])[0] === briefly([listed])[0]);
      return explained.length > 0 ? explained : [listed];
    };
    return { ...step, hazards: [...new Set(step.hazards.flatMap(explain))] };
  });
}

function isHazardous(step: Step): step is SqlStep {
  return step.kind === 'sql' && step.hazards.length > 0;
}

function isHazard(stored: { readonly kind: string }): stored is Hazard {
  return HAZARD_KINDS.some((kind) => kind === stored.kind);
}

function keyOf(step: Step, quoting: Quoting): string {
  return checksumOf([step], quoting).slice(0, 16);
}
