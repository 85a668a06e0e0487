import fc from 'fast-check';
import { createPinia, setActivePinia } from 'pinia';
import { beforeEach, expect, test } from 'vitest';
import { gesture } from '../../renderer/project/gesture';
import {
  duplicateItem,
  LISTS,
  moveItem,
  removeItem,
  updateItem,
  withFields,
  withSteps,
} from '../../renderer/project/items';
import { requestOf } from '../../renderer/project/requests';
import { useDocument } from '../../renderer/stores/document';
import { documentFromStudies, studyInput } from '../../solver/project';

const sample = () =>
  documentFromStudies({
    studies: ['trajectory', 'convergence'].map((kind) => ({
      kind,
      problem: { catalog: 'kaps' },
      method: 'midpoint',
      steps: { count: 8 },
      compareSteps: [{ name: 'Fine', steps: { count: 64 } }],
    })),
  });

beforeEach(() => void setActivePinia(createPinia()));

test('undo leads back through every edit, and redo forward again', () => {
  const edits = fc.array(fc.tuple(fc.nat(3), fc.constantFrom(...LISTS), fc.nat()), { maxLength: 20 });
  const property = fc.property(edits, (script) => {
    const store = useDocument();
    store.load(sample());
    const states = [structuredClone(store.current)];
    for (const [action, list, pick] of script) {
      const before = store.current;
      if (before[list].length === 0) continue;
      const item = { list, id: before[list][pick % before[list].length].id };
      const changed = [
        duplicateItem(before, item),
        removeItem(before, item),
        moveItem(before, item, 1),
        updateItem(before, list, item.id, { name: `${pick}` }),
      ][action];
      store.edit(() => changed);
      if (changed !== before) states.push(structuredClone(changed));
    }
    for (const state of states.slice(0, -1).reverse()) {
      store.undo();
      expect(store.current).toEqual(state);
    }
    expect(store.canUndo).toBe(false);
    for (const state of states.slice(1)) {
      store.redo();
      expect(store.current).toEqual(state);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('the changes of one gesture are one step of undo', () => {
  const store = useDocument();
  const type = (title) => store.adjust((before) => ({ ...before, title }));
  ['a', 'ab'].forEach(type);
  gesture.id++;
  ['ab c', 'ab cd'].forEach(type);
  store.undo();
  expect(store.current.title).toBe('ab');
  type('x');
  expect(store.canRedo).toBe(false);
  store.undo();
  store.undo();
  expect(store.current.title).toBe('');
});

test('a study whose schedule is deleted keeps its steps, and so its result', () => {
  const before = sample();
  const after = removeItem(before, { list: 'schedules', id: before.studies[0].scheduleId });
  expect(after.studies[0].scheduleId).toBeUndefined();
  expect(studyInput(after, after.studies[0]).steps).toEqual({ count: 8 });
  expect(requestOf(after, after.studies[0]).fingerprint).toBe(requestOf(before, before.studies[0]).fingerprint);
});

test('a study whose problem is deleted asks for another', () => {
  const before = sample();
  const after = removeItem(before, { list: 'problems', id: before.problems[0].id });
  expect(requestOf(after, after.studies[0]).fault.message).toMatch(/choose a problem/);
});

test('an edit of the problem changes what its studies ask for, and a new name does not', () => {
  const before = sample();
  const [{ id, text }] = before.problems;
  const ask = (document) => requestOf(document, document.studies[0]).fingerprint;
  expect(ask(updateItem(before, 'problems', id, { name: 'Other' }))).toBe(ask(before));
  expect(ask(updateItem(before, 'problems', id, { text: text.replace('1e-6', '1e-7') }))).not.toBe(ask(before));
});

test('copies get names of their own', () => {
  const first = sample();
  const item = { list: 'problems', id: first.problems[0].id };
  const names = duplicateItem(duplicateItem(first, item), item).problems.map(({ name }) => name);
  expect(names).toEqual(['Kaps', 'Kaps (3)', 'Kaps (2)']);
});

test("a schedule's name follows its steps, unless it was given", () => {
  const before = sample();
  const names = before.schedules.map((schedule, i) => withSteps(before, schedule, { count: 9 }).schedules[i].name);
  expect(names).toEqual(['9 even steps', 'Fine']);
});

test('a param may be called __proto__', () => {
  expect(JSON.stringify(withFields({ a: 1 }, { ['__proto__']: 2, a: undefined }))).toBe('{"__proto__":2}');
});
