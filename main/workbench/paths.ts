import path from 'node:path';

/** Two folders up is the package, from the source (main/workbench) and from the bundle (out/main) alike. */
export const PACKAGE_ROOT = path.resolve(__dirname, '..', '..');

export const builtFile = (...parts: string[]): string => path.join(PACKAGE_ROOT, 'out', ...parts);
