import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import addSvg from 'svg-to-pdfkit';
import { FONT_FAMILY } from '../../../solver/report/plot/theme';
import { FONT_FILE } from './font';
import { POINTS_PER_MM, svgDocument, type Drawing } from './svg';

/** One page of the figure's size, with vector lines and text in the embedded font. */
export function drawingToPdf(drawing: Drawing): Promise<Uint8Array> {
  const [width, height] = [drawing.size.width * POINTS_PER_MM, drawing.size.height * POINTS_PER_MM];
  // An empty name keeps PDFKit from loading Helvetica, which it would not embed.
  const options = { size: [width, height], margin: 0, font: '', info: { Title: drawing.title, Creator: 'Slowfold' } };
  const pdf = new PDFDocument(options);
  pdf.registerFont(FONT_FAMILY, FONT_FILE);
  const svg = svgDocument(drawing, [String(width), String(height)]);
  addSvg(pdf, svg, 0, 0, { width, height, assumePt: true, fontCallback: () => FONT_FAMILY });
  pdf.end();
  return buffer(pdf);
}
