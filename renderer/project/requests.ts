import type { Fault } from '../../main/workbench/contract';
import { InputError } from '../../solver/input/errors';
import {
  fingerprint,
  studyInput,
  type JsonObject,
  type ProjectDocument,
  type ProjectStudy,
} from '../../solver/project';
import { findItem } from './items';

/** What running a study would ask of the workbench, or why it cannot be asked. */
type StudyRequest = { readonly fingerprint: string } & (
  { readonly input: JsonObject; readonly fault?: undefined } | { readonly input?: undefined; readonly fault: Fault }
);

const known = new WeakMap<ProjectStudy, { parts: unknown[]; request: StudyRequest }>();

function makeRequest(document: ProjectDocument, study: ProjectStudy): StudyRequest {
  try {
    const input = studyInput(document, study);
    return { input, fingerprint: fingerprint(input) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { fingerprint: '', fault: { kind: 'input', message: error.message, place: error.place } };
  }
}

/** Remembered while the study, its problem and its schedules stand, since a fingerprint reads all their text. */
export function requestOf(document: ProjectDocument, study: ProjectStudy): StudyRequest {
  const schedules = [study.scheduleId, ...(study.compareScheduleIds ?? [])];
  const parts = [
    findItem(document, 'problems', study.problemId),
    ...schedules.map((id) => findItem(document, 'schedules', id)),
  ];
  const entry = known.get(study);
  if (entry?.parts.every((part, i) => part === parts[i])) return entry.request;
  const request = makeRequest(document, study);
  known.set(study, { parts, request });
  return request;
}
