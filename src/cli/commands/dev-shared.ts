import type { DevelopmentOptions } from '../../dev/open-development';
import type { SeedResult } from '../../dev/seed';
import type { CommandContext, Outcome } from '../command';
import type { Output } from '../output';
import { askingAbout, watching } from './migrate-run';

/** Watches a run, and on a terminal asks before values are lost. */
export function consenting(context: CommandContext, question: string): DevelopmentOptions {
  return { ...watching(context), confirm: askingAbout(context, question) };
}

export function reportSeed(output: Output, result: SeedResult): Outcome {
  output.progress();
  if (result.seeded) output.print(`${output.style.green('Seeded')} the database.`);
  return { json: { ...result, warnings: result.warnings.map((warning) => output.problemJson(warning)) } };
}
