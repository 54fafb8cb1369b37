import { UsageError } from '../../../support/errors';
import type { Annotation } from '../../annotations';
import type { Sql } from '../../decorators/sql';
import type { TriggerSettings } from '../../decorators/table-options';
import type { TriggerDraft } from '../../draft';
import type { Report } from '../../report';
import { SQL, describeOrigin, readOptions } from '../options';
import { TRIGGER } from './shapes';
import { conditionOf, flag, textOf, upper } from './values';

type Methods = Partial<Record<string, unknown>>;

export function draftTrigger(origin: Annotation, report: Report): TriggerDraft | undefined {
  const settings = readOptions<TriggerSettings>(origin.args[0], TRIGGER, origin, report);
  if (!settings) return undefined;
  const { name, columns, when, triggerFunctionName, triggerFunctionSchema: schema } = settings;
  return report.attempt(origin, describeOrigin(origin), () => {
    const events = [settings.event].flat().map(upper);
    if (events.length === 0) throw new UsageError('it needs an event.');
    if (schema && !triggerFunctionName) throw new UsageError('triggerFunctionSchema needs a triggerFunctionName.');
    return {
      origin,
      name,
      events,
      columns,
      timing: upper(settings.timing),
      perStatement: flag(settings.perStatement),
      when: when && conditionOf(when),
      body: bodyOf(settings),
      routine: triggerFunctionName === undefined ? undefined : { schema, name: triggerFunctionName },
      arguments: settings.arguments,
    };
  });
}

function bodyOf({ triggerFunction, functions, functionName }: TriggerSettings): string | undefined {
  if (functions === undefined && functionName === undefined) return textOf(triggerFunction);
  if (!functions || !functionName || triggerFunction) {
    throw new UsageError('the body is either triggerFunction, or functions together with functionName.');
  }
  const isInstanceMethod = typeof functions === 'function' && !Object.hasOwn(functions, functionName);
  const holder = (isInstanceMethod ? new (functions as new () => object)() : functions) as Methods;
  const method = holder[functionName];
  if (typeof method !== 'function') throw new UsageError(`its functions have no method "${functionName}".`);
  const body: unknown = method.call(holder);
  if (!SQL.accepts(body)) throw new UsageError(`method "${functionName}" must return the body as a string.`);
  return textOf(body as string | Sql);
}
