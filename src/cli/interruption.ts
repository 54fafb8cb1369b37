const EXIT_OF_SIGNAL = { SIGINT: 130, SIGTERM: 143 } as const;

/** Turns SIGINT and SIGTERM into an `AbortSignal`, for a command that has something to wind up. */
export class Interruption {
  /** As a shell reports the signal that came, if one did. */
  exitCode?: number;
  private controller?: AbortController;

  listen(onFirst: () => void): AbortSignal {
    if (this.controller) return this.controller.signal;
    const controller = (this.controller = new AbortController());
    let firstAt: number | undefined;
    for (const [signal, exitCode] of Object.entries(EXIT_OF_SIGNAL)) {
      process.on(signal, () => {
        // Under npx or `npm run`, one Ctrl-C arrives twice: from the terminal, and forwarded by npm.
        if (firstAt !== undefined) return Date.now() - firstAt > 500 ? process.exit(exitCode) : undefined;
        firstAt = Date.now();
        this.exitCode = exitCode;
        onFirst();
        controller.abort();
      });
    }
    return controller.signal;
  }

  /** A prompt reads Ctrl-C as a key, and throws. */
  notice(thrown: unknown): void {
    if (thrown instanceof Error && thrown.name === 'ExitPromptError') this.exitCode = EXIT_OF_SIGNAL.SIGINT;
  }
}
