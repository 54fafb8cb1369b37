import type { Carrying } from '../../dialects/shared/carrying/carrier';
import type { StepSettings } from '../../dialects/shared/running/runtime';
import { HAZARD_KINDS, parseHazard, type BriefHazard, type Hazard } from '../../plan/hazard';
import { UsageError } from '../../support/errors';
import { didYouMean } from '../../support/suggest';
import type { MigrationBuilder } from '../migration';
import { dedentSql } from './indentation';
import type { Step } from './step';

const CARRYING = ['saves', 'restores', 'preserves', 'triggers'] as const;
const OPTIONS = { sql: ['hazards', 'accepted', 'settings', ...CARRYING], guard: ['settings'] };

/** The steps that `list` gives to its builder. Migrations are not type-checked before they run, so this checks. */
export function collectSteps(list: (m: MigrationBuilder) => void): Step[] {
  const steps: Step[] = [];
  let open = true;
  const add = (step: Step): void => {
    if (open) steps.push(step);
    else throw new UsageError('a step cannot be added while the migration runs. Inside `m.run`, call `db.query`.');
  };
  try {
    list({
      sql(sql, options = {}) {
        assertKnown('sql', options);
        const { hazards = [], accepted } = options;
        if (accepted !== undefined) text(accepted, '`accepted` needs a reason');
        add({
          kind: 'sql',
          sql: dedentSql(text(sql, '`m.sql` needs a statement')),
          hazards: checked(hazards),
          accepted,
          ...stated(options.settings),
          ...carried(options),
        });
      },
      guard(sql, message, options = {}) {
        assertKnown('guard', options);
        const needs = '`m.guard` needs a query and a message';
        add({
          kind: 'guard',
          sql: dedentSql(text(sql, needs)),
          message: text(message, needs),
          ...stated(options.settings),
        });
      },
      together(listGroup) {
        const start = steps.length;
        if (typeof listGroup !== 'function' || (listGroup() as unknown) instanceof Promise)
          throw new UsageError('`m.together` needs a function that lists steps, and is not async.');
        const group = steps.splice(start).map((step, position, { length }): Step => {
          if (step.kind !== 'sql' && step.kind !== 'guard')
            throw new UsageError('`m.together` holds only `m.sql` and `m.guard`.');
          return position < length - 1 ? { ...step, joinsNext: true } : step;
        });
        steps.push(...group);
      },
      run(label, run) {
        const needs = '`m.run` needs a label and a function';
        if (typeof run !== 'function') throw new UsageError(`${needs}.`);
        add({ kind: 'run', label: text(label, needs), run });
      },
      align(objects) {
        if (objects !== undefined && !(Array.isArray(objects) && objects.every((each) => typeof each === 'string')))
          throw new UsageError("`m.align` needs a list of objects, such as ['index:orders.by_date'].");
        add({
          kind: 'opaque',
          label: 'align',
          aligns: true,
          // The catalog cannot be read inside the step's transaction.
          prepare: async (run) => (await import('../running/align')).alignWithBaseline(run, objects),
          run: () => Promise.resolve(),
        });
      },
    });
  } finally {
    open = false;
  }
  assertPaired(steps);
  return steps;
}

function carried(options: Carrying): { carry?: Carrying } {
  const [option, another] = CARRYING.filter((name) => options[name] !== undefined);
  if (option === undefined) return {};
  if (another) throw new UsageError(`a step cannot have both \`${option}\` and \`${another}\`.`);
  const value = options[option];
  if (option === 'saves' || option === 'restores') text(value, `\`${option}\` needs a label`);
  else if (value !== (option === 'preserves'))
    throw new UsageError(`\`${option}\` can only be ${option === 'preserves'}. Otherwise leave it out.`);
  return { carry: { [option]: value } };
}

function assertPaired(steps: readonly Step[]): void {
  const carries = steps.flatMap((step) => (step.kind === 'sql' && step.carry ? step.carry : []));
  for (const label of carries.flatMap(({ saves, restores }) => saves ?? restores ?? [])) {
    const isOnce = (option: keyof Carrying): boolean => carries.filter((each) => each[option] === label).length === 1;
    if (!isOnce('saves') || !isOnce('restores'))
      throw new UsageError(`"${label}" needs one step that \`saves\` it, and one that \`restores\` it.`);
  }
}

function assertKnown(method: keyof typeof OPTIONS, options: object): void {
  const unknown = Object.keys(options).find((key) => !OPTIONS[method].includes(key));
  if (unknown === undefined) return;
  const advice = Array.isArray(options) ? ' For parameters, use `m.run`.' : didYouMean(unknown, OPTIONS[method]);
  throw new UsageError(`\`m.${method}\` has no option "${unknown}".${advice}`);
}

function stated(settings: StepSettings | undefined): { settings?: StepSettings } {
  if (settings === undefined) return {};
  const valid = ([name, value]: [string, unknown]): boolean =>
    /^[a-z_]\w*(\.[a-z_]\w*)*$/i.test(name) && (typeof value === 'string' || Number.isFinite(value));
  if (typeof settings !== 'object' || settings === null || !Object.entries(settings).every(valid))
    throw new UsageError("`settings` gives a string or a number for each name, such as { TimeZone: 'UTC' }.");
  return Object.keys(settings).length === 0 ? {} : { settings };
}

function text(value: unknown, needs: string): string {
  if (typeof value !== 'string' || value.trim() === '') throw new UsageError(`${needs}.`);
  return value;
}

// A misspelt `data-loss` would let `migrate down` go ahead unasked.
function checked(listed: readonly (Hazard | BriefHazard)[]): readonly Hazard[] {
  const valid = (hazard?: Hazard): hazard is Hazard => HAZARD_KINDS.some((kind) => kind === hazard?.kind);
  const hazards = Array.isArray(listed) && listed.map((each) => (typeof each === 'string' ? parseHazard(each) : each));
  if (hazards && hazards.every(valid)) return hazards;
  throw new UsageError(
    `\`hazards\` is a list of 'kind' or 'kind: what can happen', where a kind is one of ${HAZARD_KINDS.join(', ')}.`,
  );
}
