/** Changes to a project's document. Each returns a new document that shares what it left alone. */
import {
  newId,
  type Json,
  type JsonObject,
  type ProjectDocument,
  type ProjectSchedule,
  type ProjectStudy,
} from '../../solver/project';
import { scheduleName } from '../../solver/project/from-studies';
import type { StepsSpec } from '../../solver/steps/spec';

export const LISTS = ['problems', 'schedules', 'studies'] as const;
export type List = (typeof LISTS)[number];
export type Item<L extends List = List> = ProjectDocument[L][number];

export interface ItemRef {
  readonly list: List;
  readonly id: string;
}

export const NOUNS = { problems: 'problem', schedules: 'schedule', studies: 'study' } as const;

const itemsOf = <L extends List>(document: ProjectDocument, list: L): readonly Item<L>[] => document[list];

export function findItem<L extends List>(document: ProjectDocument, list: L, id?: string): Item<L> | undefined {
  return itemsOf(document, list).find((item) => item.id === id);
}

const stemOf = (name: string): string => name.replace(/ \(\d+\)$/, '');

function unusedName(document: ProjectDocument, list: List, wanted: string): string {
  const taken = new Set(itemsOf(document, list).map((item) => item.name));

  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${stemOf(wanted)} (${n})`;
  return name;
}

/** Adds an item after `afterId`, or at the end. */
export function addItem<L extends List>(
  document: ProjectDocument,
  list: L,
  item: Item<L>,
  afterId?: string,
): ProjectDocument {
  const items = [...itemsOf(document, list)];
  const place = items.findIndex(({ id }) => id === afterId) + 1 || items.length;
  items.splice(place, 0, { ...item, name: unusedName(document, list, item.name) });
  return { ...document, [list]: items };
}

export function updateItem<L extends List>(
  document: ProjectDocument,
  list: L,
  id: string,
  change: Partial<Item<L>>,
): ProjectDocument {
  return {
    ...document,
    [list]: itemsOf(document, list).map((item) => (item.id === id ? { ...item, ...change } : item)),
  };
}

/** A name such as "20 even steps" follows the steps; one that the user gave stays. */
export function withSteps(document: ProjectDocument, schedule: ProjectSchedule, steps: StepsSpec): ProjectDocument {
  const [was, is] = [schedule.steps, steps].map(scheduleName);
  const follows = was !== is && stemOf(schedule.name) === was;
  const name = follows ? unusedName(document, 'schedules', is) : schedule.name;
  return updateItem(document, 'schedules', schedule.id, { name, steps });
}

export function duplicateItem(document: ProjectDocument, { list, id }: ItemRef, copyId = newId()): ProjectDocument {
  const item = findItem(document, list, id);
  return item ? addItem(document, list, { ...item, id: copyId }, id) : document;
}

export function moveItem(document: ProjectDocument, { list, id }: ItemRef, by: number): ProjectDocument {
  const items = [...itemsOf(document, list)];
  const from = items.findIndex((item) => item.id === id);
  if (from < 0 || from + by < 0 || from + by >= items.length) return document;
  items.splice(from + by, 0, ...items.splice(from, 1));
  return { ...document, [list]: items };
}

export function studiesUsing(document: ProjectDocument, { list, id }: ItemRef): ProjectStudy[] {
  return document.studies.filter((study) => {
    if (list === 'studies' || study.fields.kind === 'method') return false;
    if (list === 'problems') return study.problemId === id;
    return study.scheduleId === id || study.compareScheduleIds?.includes(id);
  });
}

/** A study whose schedule is removed keeps the steps as its own, and their name where it compares them. */
export function removeItem(document: ProjectDocument, { list, id }: ItemRef): ProjectDocument {
  const schedule = list === 'schedules' ? findItem(document, list, id) : undefined;
  const release = (study: ProjectStudy): ProjectStudy => {
    if (list === 'problems' && study.problemId === id) return { ...study, problemId: undefined };
    if (!schedule) return study;
    const rest = { ...study, compareScheduleIds: study.compareScheduleIds?.filter((other) => other !== id) };
    if (study.scheduleId !== id) return rest;
    const stepsName = rest.compareScheduleIds?.length ? schedule.name : undefined;
    return { ...rest, scheduleId: undefined, fields: withFields(study.fields, { steps: schedule.steps, stepsName }) };
  };
  const remaining = { ...document, [list]: itemsOf(document, list).filter((item) => item.id !== id) };
  return { ...remaining, studies: remaining.studies.map(release) };
}

/** Sets keys in place of their old values, and removes those given as undefined. Any name is safe, `__proto__` too. */
export function withFields(object: object, changes: Record<string, unknown>): JsonObject {
  const entries = new Map([...Object.entries(object), ...Object.entries(changes)]);
  return Object.fromEntries([...entries].filter(([, value]) => value !== undefined) as [string, Json][]);
}
