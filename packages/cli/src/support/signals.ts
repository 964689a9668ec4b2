const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Makes Ctrl-C wait until the synchronous work that follows has ended, and then take its usual course. */
export function holdSignals(): void {
  for (const signal of SIGNALS) process.off(signal, resend).on(signal, resend);
  setTimeout(release, 1);
}

function release(): void {
  for (const signal of SIGNALS) process.off(signal, resend);
}

function resend(signal: NodeJS.Signals): void {
  release();
  process.kill(process.pid, signal);
}
