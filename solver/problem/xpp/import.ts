import { InputError } from '../../input/errors';

export function importOde(source: string): { text: string; warnings: string[] } {
  throw new InputError(`XPPAUT files cannot be imported yet (${source.length} characters)`);
}
