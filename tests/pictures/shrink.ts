import { execFileSync } from 'node:child_process';

/** Writes a PNG with a palette, which takes a third of the room. It needs ImageMagick. */
export function writeSmall(file: string, png: Uint8Array, colors: number) {
  execFileSync('convert', ['png:-', '-strip', '+dither', '-colors', String(colors), `png8:${file}`], { input: png });
}
