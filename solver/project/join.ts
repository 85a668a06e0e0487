import type { Project } from './project';

/** Copies of one project have the same ids. */
function withIdPrefix({ document, results, view }: Project, prefix: string): Project {
  const renamed = <Item extends { id: string }>(item: Item): Item => ({ ...item, id: prefix + item.id });
  const studies = document.studies.map((study) => ({
    ...renamed(study),
    problemId: study.problemId && prefix + study.problemId,
    scheduleId: study.scheduleId && prefix + study.scheduleId,
    compareScheduleIds: study.compareScheduleIds?.map((id) => prefix + id),
  }));
  return {
    document: {
      ...document,
      problems: document.problems.map(renamed),
      schedules: document.schedules.map(renamed),
      studies,
    },
    results: results.map((stored) => ({ ...stored, studyId: prefix + stored.studyId })),
    view,
  };
}

/** One project with all that these hold, in their order. The title, the notes and the view are the first one's. */
export function joinProjects([first, ...others]: readonly Project[]): Project {
  const parts = [first, ...others.map((other, i) => withIdPrefix(other, `${i + 2}-`))];
  return {
    document: {
      ...first.document,
      problems: parts.flatMap(({ document }) => document.problems),
      schedules: parts.flatMap(({ document }) => document.schedules),
      studies: parts.flatMap(({ document }) => document.studies),
    },
    results: parts.flatMap(({ results }) => results),
    view: first.view,
  };
}
