/** Starts the workbench in Electron, which a checkout has and an installed package has not. */
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '../workbench/paths';
import { tell } from './terminal';

const ELECTRON = path.join(PACKAGE_ROOT, 'node_modules', 'electron');
const DOWNLOAD_MS = 300_000;
/** A download that has not failed by now is under way. */
const PATIENCE_MS = 5000;
/** An Electron that fails this soon lacks a library, or may not use its sandbox. */
const START_MS = 5000;

export const hasElectron = (): boolean => existsSync(ELECTRON);

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Electron's package downloads the program on first use, and fails noisily, so it is asked in a process apart. */
async function findProgram(): Promise<string | undefined> {
  const notice = setTimeout(() => tell('Downloading Electron…'), PATIENCE_MS);
  const script = ['--print', 'require(process.argv[1])', ELECTRON];
  const answer = await promisify(execFile)(process.execPath, script, { timeout: DOWNLOAD_MS }).catch(() => undefined);
  clearTimeout(notice);
  const program = answer?.stdout.trim().split('\n').at(-1);
  return program && existsSync(program) ? program : undefined;
}

/** Waits until the window is closed, or gives the reason why there can be none. */
export async function runDesktop(file: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display for Electron';
  const program = await findProgram();
  if (!program) return 'Electron cannot be downloaded';
  // Chromium refuses to start as root with its sandbox.
  const args = [
    PACKAGE_ROOT,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(file ? [path.resolve(file)] : []),
  ];
  const started = Date.now();
  const child = spawn(program, args, { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => child.kill(signal) || process.exit());
  const [code] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  if (code === 0 || child.killed) return undefined;
  if (Date.now() - started < START_MS) return 'Electron does not start here';
  process.exitCode = 1;
  return undefined;
}
