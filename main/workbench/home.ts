import { homedir } from 'node:os';
import path from 'node:path';

function systemFolder(): string {
  if (process.platform === 'darwin') return path.join(homedir(), 'Library', 'Application Support');
  if (process.platform === 'win32') return process.env.APPDATA || path.join(homedir(), 'AppData', 'Roaming');
  return process.env.XDG_CONFIG_HOME || path.join(homedir(), '.config');
}

/** Where settings and unsaved work are kept: Electron's usual place, unless SLOWFOLD_HOME names another. */
export function homeFolder(): string {
  return path.resolve(process.env.SLOWFOLD_HOME || path.join(systemFolder(), 'Slowfold'));
}
