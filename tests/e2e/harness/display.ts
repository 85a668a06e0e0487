import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** On Linux without a display, gives Electron a virtual one for the length of the run. */
export default async function startDisplay() {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return undefined;
  // Without -noreset the server restarts whenever a test's window closes, just as the next one connects.
  const args = ['-displayfd', '1', '-screen', '0', '2000x1200x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  await once(server, 'spawn').catch(() => {
    throw new Error('The window tests need a display, or Xvfb.');
  });
  const [number] = await once(server.stdout, 'data');
  process.env.DISPLAY = `:${String(number).trim()}`;
  return () => void server.kill();
}
