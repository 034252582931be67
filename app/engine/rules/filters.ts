import { availableParallelism } from 'node:os';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import { runInShell } from '../../system/process-tree';

const mostSaid = 300;

/** Runs the user's programs on files, a few at a time, and keeps the results, so that preview, proof and Apply agree. */
export class Filters {
  private readonly allowed = new Set<string>();
  private readonly results = new Map<string, Promise<Oid>>();
  private readonly finished = new Map<string, Oid>();
  private readonly waiting: (() => void)[] = [];
  private free = availableParallelism();
  private callers = 0;
  private stop = new AbortController();

  constructor(private readonly repository: Repository) {}

  /** Consent lasts while the repository is open. It is never stored, so no file can give it. */
  allow(command: string): void {
    this.allowed.add(command);
  }

  lackingConsent(commands: readonly string[]): Refusal | null {
    const lacking = commands.filter((command) => !this.allowed.has(command));
    const message = `The plan runs a program on this computer: ${lacking.join('; ')}`;
    return lacking.length
      ? new Refusal('command-needs-consent', message, 'If you trust it, allow it in Clean up.')
      : null;
  }

  /** Programs are ended once everyone who waits for them has cancelled. */
  async during<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    if (!this.callers++) this.stop = new AbortController();
    let hasLeft = false;
    const leave = (): void => {
      if (!hasLeft && !--this.callers) this.stop.abort();
      hasLeft = true;
    };
    signal?.addEventListener('abort', leave);
    try {
      return await work();
    } finally {
      signal?.removeEventListener('abort', leave);
      leave();
    }
  }

  /** What a command gave for a blob, if it has run. */
  resultOf(command: string, path: string, blob: Oid): Oid | undefined {
    return this.finished.get(keyOf(command, path, blob));
  }

  run(command: string, path: string, blob: Oid): Promise<Oid> {
    const key = keyOf(command, path, blob);
    const known = this.results.get(key);
    if (known) return known;
    const result = this.inTurn((signal) => this.filter(command, path, blob, signal));
    this.results.set(key, result);
    result.then(
      (oid) => {
        this.finished.set(key, oid);
        // Not every formatter would leave its own result alone.
        const again = keyOf(command, path, oid);
        if (this.results.has(again)) return;
        this.results.set(again, result);
        this.finished.set(again, oid);
      },
      () => this.results.delete(key),
    );
    return result;
  }

  private async inTurn(work: (signal: AbortSignal) => Promise<Oid>): Promise<Oid> {
    const { signal } = this.stop;
    if (this.free) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work(signal);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.free++;
    }
  }

  private async filter(command: string, path: string, blob: Oid, signal: AbortSignal): Promise<Oid> {
    const { store, location } = this.repository;
    const refusal = this.lackingConsent([command]);
    if (refusal) throw refusal;
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    // The path travels in a variable, so that the shell never reads it as part of the command.
    const variable = process.platform === 'win32' ? '"%RESPIN_PATH%"' : '"$RESPIN_PATH"';
    const name = process.platform === 'win32' ? show(path).replaceAll('"', '') : show(path);
    const ended = await runInShell(command.replace(/(["']?)\{path\}\1/g, variable), {
      cwd: location.workTree ?? location.commonDir,
      env: { ...process.env, RESPIN_PATH: name.replace(/^-/, './-') },
      signal,
      input: await store.blob(blob),
      onOutput: (chunk, stream) => output[stream].push(chunk),
    });
    signal.throwIfAborted();
    const result = Buffer.concat(output.stdout);
    const isBlank = async (): Promise<boolean> => !(await store.blob(blob)).toString('latin1').trim();
    if (ended === 0 && (result.length || (await isBlank()))) return store.write('blob', result, path);
    const said = Buffer.concat(output.stderr).toString().trim().slice(0, mostSaid);
    throw new Refusal(
      'format-failed',
      ended === 0 ? `"${command}" printed nothing.` : `"${command}" ended with ${ended}. ${said}`.trim(),
      'It must read the file from standard input and print the result. Correct it, or leave that file out of the patterns.',
    );
  }
}

const keyOf = (command: string, path: string, blob: Oid): string =>
  `${blob}${command}\0${command.includes('{path}') ? path : ''}`;
