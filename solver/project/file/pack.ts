import { zipSync, type Zippable } from 'fflate';
import { InputError } from '../../input/errors';
import type { Project } from '../project';
import { encode } from './encoding';
import { checkSizes, ENTRIES, FORMAT, MAX_RESULTS, resultEntries } from './layout';

/** A fixed date, so that equal projects give equal files. */
const ENTRY_DATE = new Date(2000, 0, 1);

/** The bytes of a project file. The user's own work comes first, where truncation reaches it last. */
export function packProject({ document, results, view }: Project): Uint8Array<ArrayBuffer> {
  if (results.length > MAX_RESULTS) throw new InputError(`a project holds at most ${MAX_RESULTS} results`);
  const text = (json: string): Uint8Array => new TextEncoder().encode(json);
  const contents = new Map([
    [ENTRIES.manifest as string, text(JSON.stringify({ ...FORMAT, results: results.length }))],
    [ENTRIES.document, text(encode(document).json)],
    [ENTRIES.view, text(encode(view).json)],
  ]);
  results.forEach((stored, index) => {
    const { json, data } = encode(stored);
    contents.set(resultEntries(index).json, text(json)).set(resultEntries(index).data, data);
  });
  checkSizes(Array.from(contents, ([name, content]) => ({ name, size: content.length })));

  // Computed doubles hardly compress, and the manifest should be legible to `head`.
  const files: Zippable = {};
  for (const [name, content] of contents) {
    files[name] = [content, { level: name.endsWith('.bin') || name === ENTRIES.manifest ? 0 : 3 }];
  }
  return zipSync(files, { mtime: ENTRY_DATE }) as Uint8Array<ArrayBuffer>;
}
