import { QuestionError } from '../../support/errors';
import type {
  Answers,
  BackfillQuestion,
  ConversionQuestion,
  DefaultQuestion,
  MissingAnswer,
  MissingQuestion,
  Question,
  Questioner,
} from '../questioner';
import { AnswerSheet, type Flag } from './answer-sheet';

const MOST_CANDIDATES_SHOWN = 3;

/** Puts questions to the questioner, or with none collects them, so that one run shows all the flags to give. */
export class Interview {
  readonly answers: AnswerSheet;
  readonly #open: Question[] = [];
  readonly #decided: Partial<Record<Flag, string[]>> = {};

  constructor(
    answers: Answers,
    private readonly questioner?: Questioner,
  ) {
    this.answers = new AnswerSheet(answers);
  }

  async missing(question: MissingQuestion): Promise<MissingAnswer> {
    if (this.questioner) return this.questioner.missing(question);
    this.#open.push(question);
    return { kind: 'dropped' };
  }

  async conversion(question: ConversionQuestion): Promise<string | undefined> {
    if (this.questioner) return this.questioner.conversion(question);
    this.#open.push(question);
    return undefined;
  }

  async default(question: DefaultQuestion): Promise<string | undefined> {
    if (this.questioner?.default) return this.questioner.default(question);
    this.#open.push(question);
    return undefined;
  }

  /** Never left open: with nobody to ask, the migration's guard stops it on a table that has rows. */
  async backfill(question: BackfillQuestion): Promise<string | undefined> {
    return this.questioner?.backfill?.(question);
  }

  /** Takes note of a decision, however it was reached, as the flag that would give it again. */
  record(flag: Flag, path: string, value?: string): void {
    (this.#decided[flag] ??= []).push(value === undefined ? path : `${path}=${value}`);
  }

  get decided(): Answers | undefined {
    return Object.keys(this.#decided).length === 0 ? undefined : this.#decided;
  }

  conclude(): void {
    // While a table has no partner, an answer about its columns cannot match yet.
    const tableIsOpen = this.#open.some(
      (question) => question.kind === 'missing' && question.subject === 'table' && question.candidates.length > 0,
    );
    if (!tableIsOpen) this.answers.assertAllUsed();
    if (this.#open.length === 0) return;
    const count = this.#open.length === 1 ? 'a question needs' : `${this.#open.length} questions need`;
    throw new QuestionError(`${count} an answer, so nothing was written.`, {
      hint: [...this.#open.map(explain), 'Run the command again with these flags, or on a terminal to be asked.'].join(
        '\n',
      ),
    });
  }
}

function explain(question: Question): string {
  const { path } = question;
  if (question.kind === 'conversion') {
    return `There is no cast from ${question.from} to ${question.to} for ${path}. How is it converted?\n  --using ${shellWord(`${path}=EXPRESSION`, true)}`;
  }
  if (question.kind === 'default') {
    return `The column ${path} (${question.type}) has \`hasDefault\`. What is its default?\n  --default ${shellWord(`${path}=SQL`, true)}`;
  }
  if (question.computed) {
    return `The column ${path} becomes a computed one. Are the values that it holds really gone?\n  --drop ${shellWord(path)}`;
  }
  const renames = question.candidates
    .slice(0, MOST_CANDIDATES_SHOWN)
    .map((name) => `  --rename ${shellWord(`${path}=${name}`)}`);
  const ask = renames.length > 0 ? 'Was it renamed, or is it really gone?' : 'Is it really gone?';
  return [
    `The ${question.subject} ${path} is no longer in the entities. ${ask}`,
    ...renames,
    `  --drop ${shellWord(path)}`,
  ].join('\n');
}

function shellWord(text: string, alwaysQuote = false): string {
  return /^[\w.=-]+$/.test(text) && !alwaysQuote ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
