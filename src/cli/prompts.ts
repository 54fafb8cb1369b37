import inquirer from 'inquirer';

// Importing inquirer is slow, so this file is reached only through `await import()`.
const prompt = inquirer.createPromptModule({ output: process.stderr });

export async function confirm(message: string, initial: boolean): Promise<boolean> {
  return (await prompt<{ answer: boolean }>({ type: 'confirm', name: 'answer', message, default: initial })).answer;
}

/** Asks until the answer is not blank. */
export async function input(message: string, initial?: string): Promise<string> {
  const validate = (text: string): true | string => text.trim() !== '' || 'Type an answer, or press Ctrl-C to stop.';
  const question = { type: 'input', name: 'answer', message, default: initial, validate } as const;
  return (await prompt<{ answer: string }>(question)).answer.trim();
}

export async function select<Value>(message: string, choices: { name: string; value: Value }[]): Promise<Value> {
  return (await prompt({ type: 'select', name: 'answer', message, choices, loop: false })).answer as Value;
}
