/** The built code, which is what the benchmark times. npm runs scripts in the project's root. */
import { resolve } from 'node:path';

export const inProject = (...path: string[]) => resolve(...path);
