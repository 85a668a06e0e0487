/** The one place where bytes become text. */
import { InputError } from './errors';
import { LIMITS } from './limits';

export { readJson } from './json';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

const BYTE_ORDER_MARKS: readonly [number[], Encoding][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

const NOT_TEXT: readonly [number[], string][] = [
  [[0x50, 0x4b, 3, 4], 'a zip archive, such as a workbook; save it as CSV or plain text'],
  [[0xd0, 0xcf, 0x11, 0xe0], 'an Office document; save it as CSV or plain text'],
  [[0x1f, 0x8b], 'compressed with gzip; unpack it first'],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], 'a PDF document, not plain text'],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], 'rich text (RTF); save it as plain text'],
];

/** Bytes 0x80 to 0x9f of Windows-1252. Some releases of Node decode them as Latin-1, so the table is kept here. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

const startsWith = (bytes: Uint8Array, prefix: number[]): boolean => prefix.every((byte, i) => bytes[i] === byte);

/** Without a mark, UTF-16 shows in the zero bytes of its ASCII characters, which all fall on one side. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 8 || Math.min(...zeros) > sample.length / 64) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.floor(bytes.length / 4) }, (_, i) => {
    const code = view.getUint32(4 * i, littleEndian);
    return String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }).join('');
}

/** One stray byte must not turn a file's other characters into those of a code page. */
function isMostlyUtf8(decoded: string): boolean {
  let balance = 0;
  for (let i = 0; i < decoded.length; i++) {
    const code = decoded.charCodeAt(i);
    if (code > 0x7f) balance += code === 0xfffd ? -1 : 1;
  }
  return balance > 0;
}

function decode(bytes: Uint8Array): string {
  const encoding = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark))?.[1] ?? unmarkedUtf16(bytes);
  if (encoding === 'utf-32le' || encoding === 'utf-32be') return decodeUtf32(bytes, encoding === 'utf-32le');
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd') || isMostlyUtf8(text)) return text;
  const latin = new TextDecoder('latin1').decode(bytes);
  return latin.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/**
 * A text file's content, with `\n` for every line end. It may be UTF-8 or UTF-16, with or without a byte-order mark,
 * marked UTF-32, or Windows-1252. `name` is the file that an error names.
 */
export function decodeText(bytes: Uint8Array, name?: string): string {
  const fault = (reason: string): InputError => new InputError(reason, name === undefined ? {} : { file: name });
  if (bytes.length > LIMITS.textFile) {
    throw fault(`the file has ${bytes.length} bytes; the limit for text is ${LIMITS.textFile}`);
  }
  const foreign = NOT_TEXT.find(([signature]) => startsWith(bytes, signature));
  if (foreign) throw fault(`the file is ${foreign[1]}`);
  const text = decode(bytes);
  if (text.includes('\0')) throw fault('the file is not text: it holds zero bytes');
  // DOS programs close a file with Ctrl-Z.
  const content = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return content.replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
}
