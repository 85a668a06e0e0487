/** The window's own files, as both hosts serve them. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { builtFile } from './paths';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // KaTeX, CodeMirror and the figures set style attributes.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-DNS-Prefetch-Control': 'off',
};

const MEDIA_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.json', 'application/json'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.webp', 'image/webp'],
  ['.woff2', 'font/woff2'],
  ['.woff', 'font/woff'],
  ['.ttf', 'font/ttf'],
]);

/** No part may start with a dot, which rules out `..`; nothing is unescaped. */
const ASSET_NAME = /^([\w-][\w.-]*\/)*[\w-][\w.-]*$/;

export interface Asset {
  readonly body: Uint8Array<ArrayBuffer>;
  readonly headers: Record<string, string>;
}

/** The file at this part of an address, or nothing if the window has no such file. */
export async function readAsset(relative: string): Promise<Asset | undefined> {
  const name = relative || 'index.html';
  const type = MEDIA_TYPES.get(path.extname(name));
  if (!type || !ASSET_NAME.test(name)) return undefined;
  const body = await readFile(builtFile('renderer', name)).catch(() => undefined);
  return body && { body, headers: { ...SECURITY_HEADERS, 'Content-Type': type } };
}
