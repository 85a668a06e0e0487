import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Gives the program's output, or throws with it. */
export async function run(cwd: string, program: string, ...args: string[]) {
  const done = await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return done.stdout;
}
