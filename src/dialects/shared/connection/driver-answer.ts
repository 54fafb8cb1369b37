const answers = new WeakMap<object, unknown>();

/** Keeps what the driver itself answered, beside the rows or the error that a session makes of it. */
export function withAnswer<Outcome extends object>(outcome: Outcome, answer: unknown): Outcome {
  answers.set(outcome, answer);
  return outcome;
}

/** For a library that expects to talk to the driver: it reads row counts, new keys and codes of errors. */
export function answerBehind(outcome: object): unknown {
  return answers.get(outcome);
}
