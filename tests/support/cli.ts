/** The built command line, run as a user runs it. */
import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

const BIN = path.resolve(__dirname, '..', '..', 'out', 'main', 'cli.js');

export function slowfold(args: string[], options: SpawnSyncOptions = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    timeout: 100_000,
    maxBuffer: 2 ** 28,
    ...options,
    encoding: 'utf8',
  });
}

export interface Served {
  url: string;
  /** All that it printed until then. */
  said: string;
  stop(): Promise<void>;
}

interface ServeOptions {
  home: string;
  file?: string;
  bin?: string;
  flags?: string[];
  env?: NodeJS.ProcessEnv;
}

/** Runs `slowfold open` until it prints its address. */
export async function serveWorkbench(options: ServeOptions): Promise<Served> {
  const { home, file, bin = BIN, flags = ['--no-launch'], env } = options;
  const child = spawn(process.execPath, [bin, 'open', ...flags, ...(file ? [file] : [])], {
    env: { ...process.env, SLOWFOLD_HOME: home, ...env },
  });
  const ended = once(child, 'exit');
  let said = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const address = /(http:\S+)\s/.exec((said += text));
        if (address) resolve(address[1]);
      });
    }
    void ended.then(() => reject(new Error(`slowfold open ended: ${said}`)));
  });
  async function stop() {
    child.kill('SIGKILL');
    await ended;
  }
  return { url, said, stop };
}
