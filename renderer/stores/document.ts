import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { emptyProject, type ProjectDocument } from '../../solver/project';
import { gesture } from '../project/gesture';
import type { ItemRef } from '../project/items';

const UNDO_DEPTH = 500;

type Change = (document: ProjectDocument) => ProjectDocument;

interface Step {
  readonly document: ProjectDocument;
  /** The item that the step changed, to be shown when it is undone or redone. */
  readonly at?: ItemRef;
}

/** All that the user typed, with its history. Documents are never changed in place, so a step is just the old one. */
export const useDocument = defineStore('document', () => {
  const current = shallowRef(emptyProject().document);
  const past = shallowRef<readonly Step[]>([]);
  const future = shallowRef<readonly Step[]>([]);
  let openGesture: number | undefined;

  /** Makes a change that is one step of undo. */
  function edit(change: Change, at?: ItemRef): void {
    const next = change(current.value);
    if (next === current.value) return;
    past.value = [...past.value.slice(1 - UNDO_DEPTH), { document: current.value, at }];
    future.value = [];
    current.value = next;
    openGesture = undefined;
  }

  /** Makes a change that is undone together with the others of the same drag or burst of typing. */
  function adjust(change: Change, at?: ItemRef): void {
    if (openGesture === gesture.id) current.value = change(current.value);
    else {
      const before = current.value;
      edit(change, at);
      if (current.value !== before) openGesture = gesture.id;
    }
  }

  function travel(from: typeof past, to: typeof past): ItemRef | undefined {
    const step = from.value.at(-1);
    if (!step) return undefined;
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, { document: current.value, at: step.at }];
    current.value = step.document;
    openGesture = undefined;
    return step.at;
  }

  function load(document: ProjectDocument): void {
    current.value = document;
    past.value = [];
    future.value = [];
    openGesture = undefined;
  }

  return {
    current,
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    edit,
    adjust,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    load,
  };
});
