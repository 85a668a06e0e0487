import type { FigureEdit } from '../report/figure';
import type { Result } from '../report/result';
import type { StepsSpec } from '../steps/spec';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type JsonObject = { [key: string]: Json };

export interface ProjectProblem {
  id: string;
  name: string;
  text: string;
}

export interface ProjectSchedule {
  id: string;
  name: string;
  steps: StepsSpec;
}

export interface ProjectStudy {
  id: string;
  name: string;
  notes: string;
  problemId?: string;
  /** A shared schedule; without one, the steps are in `fields`. */
  scheduleId?: string;
  /** Shared schedules to compare with. */
  compareScheduleIds?: string[];
  /** The study's JSON, less what the ids stand for. It may be half-edited: it is checked when it runs. */
  fields: JsonObject;
  /** By figure id. */
  figureEdits: Record<string, FigureEdit>;
}

/** All that the user typed: what undo restores, and what is rescued from a damaged file. */
export interface ProjectDocument {
  title: string;
  notes: string;
  problems: ProjectProblem[];
  schedules: ProjectSchedule[];
  studies: ProjectStudy[];
}

export interface StoredResult {
  studyId: string;
  /** The current result, or one that the user keeps to compare with. */
  role: 'current' | 'pinned';
  /** The fingerprint of the study that gave it. Where the study's differs now, the result is stale. */
  fingerprint: string;
  result: Result;
}

export interface Project {
  document: ProjectDocument;
  results: StoredResult[];
  /** The window's state (selection, tabs, zoom), which only the window reads. */
  view: JsonObject;
}
