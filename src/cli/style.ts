export type Style = Readonly<Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', (text: string) => string>>;

const plain = (text: string): string => text;

const PLAIN: Style = { bold: plain, dim: plain, red: plain, green: plain, yellow: plain, cyan: plain };

/** Colours on a terminal, and none where any of the output goes elsewhere. */
export async function loadStyle(): Promise<Style> {
  const coloured = process.stdout.isTTY && process.stderr.isTTY && !process.env.NO_COLOR;
  return coloured ? (await import('chalk')).default : PLAIN;
}
