import { tableToCsv } from '../../../solver/report/csv';
import type { ExportJob, FigureJob } from '../../../solver/report/export-job';
import { tableToLatex } from '../../../solver/report/latex';

function encode(pieces: Iterable<string>): Uint8Array {
  return Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));
}

// The drawing libraries are loaded on first use, so that a run without figures starts quickly.
async function renderFigure(job: FigureJob): Promise<Uint8Array> {
  const { drawFigure, withEmbeddedFont } = await import('./svg');
  const drawing = drawFigure(job);
  switch (job.format) {
    case 'svg':
      return encode(['<?xml version="1.0" encoding="UTF-8"?>\n', withEmbeddedFont(drawing)]);
    case 'png':
      return (await import('./png')).drawingToPng(drawing, job.dpi);
    case 'pdf':
      return (await import('./pdf')).drawingToPdf(drawing);
  }
}

async function render(job: ExportJob): Promise<Uint8Array> {
  switch (job.kind) {
    case 'figure':
      return renderFigure(job);
    case 'table':
      return encode(job.format === 'csv' ? tableToCsv(job.table) : tableToLatex(job.table, job.caption, job.digits));
    case 'report':
      return encode([(await import('./report')).reportToHtml(job)]);
  }
}

/** The bytes of one exported file. It needs no display and no installed font. */
export async function renderExport(job: ExportJob): Promise<Uint8Array> {
  // A small Buffer is a view of a shared pool, all of which would travel with it to the window.
  return new Uint8Array(await render(job));
}
