const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 100;
const REMINDER_MS = 10_000;
const CLEAR_LINE = '\r\u001b[2K';

/** Shows that slow work goes on: a spinner on a terminal, and elsewhere a plain line now and then. */
export class Progress {
  private timer?: NodeJS.Timeout;
  private drawn = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  start(text: string): void {
    this.stop();
    const started = Date.now();
    const line = text.replace(/\s+/g, ' ');
    const animated = this.stream.isTTY && process.env.TERM !== 'dumb';
    const show = (): void => {
      const elapsed = Date.now() - started;
      if (animated) this.draw(line, elapsed);
      else this.stream.write(`${line} (${Math.round(elapsed / 1000)} s so far)\n`);
    };
    this.timer = setInterval(show, animated ? FRAME_MS : REMINDER_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.erase();
  }

  /** Makes room for other output. The spinner comes back below it. */
  erase(): void {
    if (this.drawn) this.stream.write(CLEAR_LINE);
    this.drawn = false;
  }

  private draw(text: string, elapsed: number): void {
    const frame = FRAMES[Math.floor(elapsed / FRAME_MS) % FRAMES.length];
    const time = elapsed < 1000 ? '' : ` (${Math.floor(elapsed / 1000)} s)`;
    // A line that wraps could not be erased.
    const room = Math.max(0, (this.stream.columns || 80) - time.length - 3);
    this.stream.write(`${CLEAR_LINE}${frame} ${text.slice(0, room)}${time}`);
    this.drawn = true;
  }
}
