import { InputError } from '../input/errors';
import type { JsonObject, ProjectDocument, ProjectStudy } from './project';

function find<Item extends { id: string }>(items: readonly Item[], id: string, noun: string, field: string): Item {
  const item = items.find((candidate) => candidate.id === id);
  if (!item) throw new InputError(`its ${noun} is no longer in the project; choose another`, { field });
  return item;
}

/** A project's study as self-contained JSON, with its problem and schedules written in. */
export function studyInput(document: ProjectDocument, study: ProjectStudy): JsonObject {
  const input: JsonObject = { name: study.name, ...study.fields };
  if (input.kind === 'method') return input;

  if (study.problemId !== undefined) {
    const { text, name } = find(document.problems, study.problemId, 'problem', 'problem');
    input.problem = { text, source: name };
  }
  if (input.problem === undefined) throw new InputError('choose a problem for this study', { field: 'problem' });
  if (study.scheduleId !== undefined) {
    const { name, steps } = find(document.schedules, study.scheduleId, 'schedule', 'steps');
    input.steps = steps;
    if (study.compareScheduleIds?.length) input.stepsName = name;
  }
  if (study.compareScheduleIds?.length) {
    input.compareSteps = study.compareScheduleIds.map((id) => {
      const { name, steps } = find(document.schedules, id, 'schedule', 'compareSteps');
      return { name, steps };
    });
  }
  return input;
}
