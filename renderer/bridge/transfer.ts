/** Uploads, downloads and the clipboard: what a browser has in place of dialogs. */
import { FILE_EXTENSIONS, type FileKind } from '../../main/workbench/contract';
import { cancelled } from './loopback';

export function upload(kind: FileKind): Promise<File> {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: FILE_EXTENSIONS[kind].map((extension) => `.${extension}`).join(','),
    hidden: true,
  });
  document.body.append(input);
  return new Promise<File>((resolve, reject) => {
    input.addEventListener('change', () => (input.files?.[0] ? resolve(input.files[0]) : reject(cancelled())));
    input.addEventListener('cancel', () => reject(cancelled()));
    input.click();
  }).finally(() => input.remove());
}

/** Time for the browser to ask where to save, and to begin reading. */
const DOWNLOAD_MS = 120_000;

const blobOf = (bytes: Uint8Array, type: string): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>], { type });

export function download(name: string, bytes: Uint8Array): { name: string } {
  const href = URL.createObjectURL(blobOf(bytes, 'application/octet-stream'));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  return { name };
}

/** The bytes are a promise, since a browser allows copying only right after the click. */
export async function copy(type: 'image/png' | 'text/plain', bytes: Promise<Uint8Array>): Promise<void> {
  const item = new ClipboardItem({ [type]: bytes.then((content) => blobOf(content, type)) });
  await Promise.all([bytes, navigator.clipboard.write([item])]);
}
