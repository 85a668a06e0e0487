const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
/** Two such stems and a suffix stay within the usual 255 bytes. */
const MAX_BYTES = 100;

/** A user's text as part of a file's name: no path, nothing hidden, nothing that a shell or LaTeX minds. */
export function fileStem(text: string, fallback: string): string {
  const words = text
    .slice(0, 1000)
    .normalize('NFC')
    .replace(/(?<!\p{N})\.|\.(?!\p{N})/gu, ' ')
    .match(/[\p{L}\p{M}\p{N}.]+/gu);
  const characters = Array.from(words?.join('-') ?? '').slice(0, MAX_BYTES);
  while (new TextEncoder().encode(characters.join('')).length > MAX_BYTES) characters.pop();
  const stem = characters.join('').replace(/[-.]+$/, '') || fallback;
  return RESERVED_ON_WINDOWS.test(stem) ? `_${stem}` : stem;
}

/** The name to offer for a file, whether or not `name` has the extension already. */
export function fileName(name: string, extension: string): string {
  const suffix = `.${extension}`;
  return fileStem(name.endsWith(suffix) ? name.slice(0, -suffix.length) : name, 'Untitled') + suffix;
}
