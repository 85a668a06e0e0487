import type { Bridge, Outcome } from '../../main/workbench/contract';
import type { ExportJob, FigureJob } from '../../solver/report/export-job';
import type { Figure, FigureEdit } from '../../solver/report/figure';
import type { Zoom } from '../../solver/report/plot/edit';
import type { ExportSettings } from './view';

export interface Notice {
  readonly kind: 'info' | 'error';
  readonly message: string;
}

/** Saves and copies exports, and tells the user how it went. Each resolves to whether it worked. */
export interface Exporter {
  /** `item` names the figure or the table. */
  save(job: ExportJob, item: string): Promise<boolean>;
  copy(job: ExportJob): Promise<boolean>;
  render(job: ExportJob): Promise<Outcome<Uint8Array>>;
}

const FORMAT_NAMES = { svg: 'SVG', png: 'PNG', pdf: 'PDF', csv: 'CSV', tex: 'LaTeX', html: 'HTML' };

export function makeExporter(bridge: Bridge, studyName: string, notify: (notice: Notice) => void): Exporter {
  function tell<T>(outcome: Outcome<T>, describe: (value: T) => string): boolean {
    if (outcome.ok) notify({ kind: 'info', message: describe(outcome.value) });
    else if (outcome.fault.kind !== 'cancelled') notify({ kind: 'error', message: outcome.fault.message });
    return outcome.ok;
  }
  return {
    async save(job, item) {
      const outcome = await bridge.request('saveExport', { job, name: `${studyName}-${item}` });
      return tell(outcome, ({ name }) => `Exported ${name}`);
    },
    async copy(job) {
      return tell(
        await bridge.request('copyExport', job),
        () => `Copied the ${job.kind} as ${FORMAT_NAMES[job.format]}`,
      );
    },
    render: (job) => bridge.request('renderExport', job),
  };
}

/** A figure is exported as it is seen: with its edits, and in the zoomed range. */
export function figureJob(
  figure: Figure,
  edit: FigureEdit,
  zoom: Zoom | undefined,
  settings: ExportSettings,
): FigureJob {
  const { width, height, ...rest } = settings;
  const zoomed = zoom && { x: { ...edit.x, ...zoom.x }, y: { ...edit.y, ...zoom.y } };
  return { kind: 'figure', figure, edit: { ...edit, ...zoomed }, size: { width, height }, ...rest };
}
