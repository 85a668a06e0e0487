import type { Figure, FigureEdit } from './figure';
import type { Result, Table } from './result';

export interface FigureJob {
  readonly kind: 'figure';
  readonly format: 'svg' | 'png' | 'pdf';
  readonly figure: Figure;
  readonly edit?: FigureEdit;
  /** In millimetres. */
  readonly size?: { readonly width: number; readonly height: number };
  readonly dpi?: number;
}

export interface TableJob {
  readonly kind: 'table';
  readonly format: 'csv' | 'tex';
  readonly table: Table;
  readonly caption?: string;
}

export interface ReportSection {
  readonly name: string;
  readonly notes: string;
  readonly problemText?: string;
  /** The study's other fields, as JSON text. */
  readonly settings: string;
  readonly result?: Result;
  readonly stale: boolean;
  readonly figureEdits: Record<string, FigureEdit>;
}

export interface ReportJob {
  readonly kind: 'report';
  readonly format: 'html';
  readonly title: string;
  readonly notes: string;
  readonly sections: readonly ReportSection[];
}

/** One file to export. */
export type ExportJob = FigureJob | TableJob | ReportJob;
