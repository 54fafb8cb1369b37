import { migrateDev, type DevResult } from '../../dev/migrate-dev';
import type { RevertReason } from '../../dev/plan/make-plan';
import type { CommandContext, Outcome } from '../command';
import { creationJson, printFiles, summaryLines } from '../creation-summary';
import type { Output } from '../output';
import { creationOptions } from './creation-options';
import { consenting, reportSeed } from './dev-shared';
import type { DevFlags } from './migrate-dev';

const MOST_APPLIES_LISTED = 10;

const REASONS: Readonly<Record<RevertReason, string>> = {
  gone: 'not in this checkout',
  changed: 'changed since it was applied',
  'in-the-way': 'it touches what an earlier one changes',
  unfinished: 'it stopped halfway',
};

export async function runDev(context: CommandContext, flags: DevFlags, name: string): Promise<Outcome> {
  const { output } = context;
  const { yes, development, ...creation } = flags;
  const result = await migrateDev(await context.config(), {
    ...(await creationOptions(context, creation, name)),
    ...consenting(context, 'Revert anyway?'),
    yes,
    development,
    onPlan: (plan) => printPlan(plan, output, Boolean(yes)),
    onAgreed: ({ generated }) => printFiles(generated, output),
  });
  const { generated, dryRun, renamed, reverted, applied, seeded } = result;
  const { json } = reportSeed(output, { ...result, seeded: seeded && !dryRun });
  if (renamed.length + reverted.length + applied.length === 0 && !seeded)
    output.print('The database matches this checkout.');
  if (dryRun) output.note('Dry run: nothing was changed.');
  return { json: { ...json, seeded, generated: creationJson(generated, output) } };
}

function printPlan(plan: DevResult, output: Output, isAgreed: boolean): void {
  const { generated, reverted, applied, losses } = plan;
  const { dim, green, yellow } = output.style;
  output.progress();
  for (const warning of generated.warnings) output.warn(warning);
  if (plan.created) output.print(`${green('Created')} the database.`);
  const isNew = generated.status !== 'no-change';
  const unlisted = Math.max(0, applied.length - MOST_APPLIES_LISTED);
  const steps = [
    ...(isNew
      ? [
          `${applied.some(({ id }) => id === generated.id) || generated.status === 'created' ? 'write ' : 'remove'}  ${generated.id}`,
        ]
      : []),
    ...plan.renamed.map(({ from, to }) => `keep    ${from} as ${to} ${dim('(the same steps)')}`),
    ...reverted.map(({ id, reason }) => `revert  ${id} ${dim(`(${REASONS[reason]})`)}`),
    ...(unlisted > 0 ? [`apply   ${unlisted} older`] : []),
    ...applied.slice(unlisted).map(({ id }) => `apply   ${id}`),
    ...(plan.seeded ? ['seed'] : []),
  ];
  if (steps.length === 0) return;
  // Otherwise the question lists them.
  const lost = isAgreed || plan.dryRun ? losses.map((loss) => `${yellow('!')} ${loss}`) : [];
  const summary = isNew ? summaryLines(generated, output) : [];
  output.print([...summary, 'Plan:', ...steps.map((step) => `  ${step}`), ...lost, ''].join('\n'));
}
