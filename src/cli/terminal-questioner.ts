import type { MissingAnswer, Questioner } from '../plan/questioner';

/** The prompts are loaded with the first question, as most runs have none. */
export const terminalQuestioner: Questioner = {
  async missing({ subject, path, candidates, computed }) {
    const { select, confirm } = await import('./prompts');
    const dropped: MissingAnswer = { kind: 'dropped' };
    const gone = `The ${subject} ${path} ${computed ? 'becomes a computed one' : 'is no longer in the entities'}.`;
    if (candidates.length > 0) {
      const renames = candidates.map((to) => ({ name: `renamed to ${to}`, value: { kind: 'renamed', to } as const }));
      return select<MissingAnswer>(`${gone} It was`, [...renames, { name: 'dropped, with its data', value: dropped }]);
    }
    if (await confirm(`${gone} ${computed ? 'Drop the values that it holds?' : 'Drop it, with its data?'}`, false))
      return dropped;
    const { QuestionError } = await import('../support/errors');
    throw new QuestionError(`${path} was not dropped, and nothing was written.`, {
      hint: 'Put it back in the entities, or run the command again to drop it.',
    });
  },

  async conversion({ path, from, to }) {
    const { input } = await import('./prompts');
    return input(`${path} changes from ${from} to ${to}, which has no cast. SQL expression for the new value:`);
  },

  async default({ path, type }) {
    const { input } = await import('./prompts');
    return input(`${path} (${type}) has \`hasDefault\`. Its default, as SQL:`);
  },

  async backfill({ path, type }) {
    const { select, input } = await import('./prompts');
    const fills = await select(`The new column ${path} is required and has no default. Existing rows`, [
      { name: 'get the value of a SQL expression', value: true },
      { name: 'do not exist: the table is empty, wherever this will run', value: false },
    ]);
    return fills ? input(`SQL expression for ${path} (${type}):`) : undefined;
  },
};
