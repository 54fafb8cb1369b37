import { relative, sep } from 'node:path';
import type { Problem, SourceLocation } from '../support/errors';
import { maskPasswords } from './mask';
import { Progress } from './progress';
import { StandardOutput } from './standard-output';
import type { Style } from './style';

/** Results go to standard output, and all else to standard error. */
export class Output {
  /** The first database that was named. */
  connectedTo?: string;
  private readonly warned = new Set<string>();
  private readonly activity = new Progress(process.stderr);
  private readonly results = new StandardOutput();

  constructor(
    readonly style: Style,
    /** Whether `--json` was given. */
    readonly isJson: boolean,
  ) {
    // Entities and migrations are the user's code. What they log must not end up in JSON or SQL that is piped on.
    process.stdout.write = process.stderr.write.bind(process.stderr);
    process.stderr.on('error', () => {});
  }

  /** A line of the result, which `--json` leaves out. */
  print(text = ''): void {
    this.activity.erase();
    if (!this.isJson) this.results.write(`${text}\n`);
  }

  /** The one object of `--json`. */
  printJson(ok: boolean, fields: object): void {
    this.results.write(`${JSON.stringify({ ok, database: this.connectedTo, ...fields }, null, 2)}\n`);
  }

  /** A line that is no part of the result. */
  note(text: string): void {
    this.activity.erase();
    process.stderr.write(`${maskPasswords(text)}\n`);
  }

  /** Names the database that the command talks to. */
  database(label: string): void {
    this.connectedTo ??= label;
    this.note(this.style.dim(`Database: ${label}`));
  }

  warn({ message, location }: Problem): void {
    this.note(`${this.style.yellow('warning:')} ${message}${this.locationLine(location)}`);
  }

  /** For what would come again with each of a command's connections. */
  warnOnce(problem: Problem): void {
    if (!this.warned.has(problem.message)) this.warn(problem);
    this.warned.add(problem.message);
  }

  /** Shows what is going on if it takes a while, until the next call. Without a text, shows nothing. */
  progress(text?: string): void {
    if (text === undefined) this.activity.stop();
    else this.activity.start(maskPasswords(text));
  }

  /** A file as the user would name it from the working folder. */
  path(file: string): string {
    return relative(process.cwd(), file).replaceAll(sep, '/') || '.';
  }

  /** An indented line to follow a message, or nothing. */
  locationLine(location: SourceLocation | undefined): string {
    if (!location) return '';
    return `\n  ${this.style.dim(this.path(location.file) + (location.line ? `:${location.line}` : ''))}`;
  }

  /** A problem as `--json` has it: `message`, and where known `file` and `line`. */
  problemJson({ message, location }: Problem): { message: string; file?: string; line?: number } {
    return { message: maskPasswords(message), file: location && this.path(location.file), line: location?.line };
  }

  /** Resolves, once all that was written has left the process, to whether the result is whole. */
  async flush(): Promise<boolean> {
    this.activity.stop();
    const failure = await this.results.flush();
    if (failure) this.note(`${this.style.red('error:')} ${failure}`);
    await new Promise((resolve) => process.stderr.write('', resolve));
    return failure === undefined;
  }
}
