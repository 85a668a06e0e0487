import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { InputError } from '../../../solver/input/errors';
import { DEFAULT_DPI, MOST_PIXELS, pixelsFor } from '../../../solver/report/export-job';
import { FONT_FAMILY, LIGHT } from '../../../solver/report/plot/theme';
import { readAsset } from './assets';
import { FONT_FILE } from './font';
import { svgDocument, type Drawing } from './svg';

/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;

let loading: Promise<void> | undefined;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** The pHYs chunk, by which LaTeX and word processors give the image its size on the page. */
function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / 0.0254), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

export async function drawingToPng(drawing: Drawing, dpi: number = DEFAULT_DPI): Promise<Uint8Array> {
  const [width, height] = [pixelsFor(drawing.size.width, dpi), pixelsFor(drawing.size.height, dpi)];
  if (width * height > MOST_PIXELS) {
    const most = `${MOST_PIXELS / 1e6} million`;
    throw new InputError(
      `a PNG of ${width} × ${height} pixels is past the limit of ${most}; lower its size or resolution`,
    );
  }
  await (loading ??= initWasm(readAsset('@resvg/resvg-wasm/index_bg.wasm')));
  const renderer = new Resvg(svgDocument(drawing, [String(width), String(height)]), {
    background: LIGHT.background,
    font: { fontBuffers: [FONT_FILE], defaultFontFamily: FONT_FAMILY },
  });
  const image = renderer.render();
  try {
    const png = image.asPng();
    return Buffer.concat([png.subarray(0, HEADER_BYTES), resolutionChunk(dpi), png.subarray(HEADER_BYTES)]);
  } finally {
    image.free();
    renderer.free();
  }
}
