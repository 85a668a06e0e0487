import { InputError } from '../input/errors';
import type { ReportJob, ReportSection } from '../report/export-job';
import type { Result } from '../report/result';
import { fingerprint } from './fingerprint';
import { isJsonObject } from './json';
import type { JsonObject, Project, ProjectDocument, ProjectStudy } from './project';
import { studyInput } from './study-input';

/** A study whose problem or schedule is missing has only its own fields. */
function inputOrFields(document: ProjectDocument, study: ProjectStudy): JsonObject {
  try {
    return studyInput(document, study);
  } catch (error) {
    if (error instanceof InputError) return study.fields;
    throw error;
  }
}

/** A study's stored result, and whether the study has changed since. */
export function currentResult(project: Project, study: ProjectStudy): { result?: Result; stale: boolean } {
  const stored = project.results.find(({ studyId, role }) => studyId === study.id && role === 'current');
  const stale = stored !== undefined && stored.fingerprint !== fingerprint(inputOrFields(project.document, study));
  return { result: stored?.result, stale };
}

function reportSection(project: Project, study: ProjectStudy): ReportSection {
  const { problem, ...settings } = inputOrFields(project.document, study);
  return {
    name: study.name,
    notes: study.notes,
    problemText: isJsonObject(problem) && typeof problem.text === 'string' ? problem.text : undefined,
    settings: JSON.stringify({ ...settings, name: undefined }, null, 2),
    figureEdits: study.figureEdits,
    ...currentResult(project, study),
  };
}

/** The whole project as one HTML page. */
export function reportJob(project: Project): ReportJob {
  const { title, notes, studies } = project.document;
  const sections = studies.map((study) => reportSection(project, study));
  return { kind: 'report', format: 'html', title: title || 'Slowfold project', notes, sections };
}
