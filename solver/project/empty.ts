import type { Project } from './project';

/** An id for a problem, schedule or study. It need only differ from the others in one project. */
export function newId(): string {
  return Array.from({ length: 12 }, () => Math.floor(Math.random() * 36).toString(36)).join('');
}

export function emptyProject(): Project {
  return { document: { title: '', notes: '', problems: [], schedules: [], studies: [] }, results: [], view: {} };
}
