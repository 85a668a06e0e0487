import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { Place } from '../../solver/input/errors';

/** Which parts of the window are open. None of it outlives the window. */
export const useShell = defineStore('shell', () => ({
  gallery: ref(true),
  /** How far the gallery was scrolled, to come back to the same place. */
  galleryScroll: ref(0),
  /** The page of the help that is open, as its path under docs/, with an anchor if wanted. */
  helpPage: ref<string>(),
  dialog: ref<'commands' | 'details' | 'new-study' | 'new-problem'>(),
  /** The item whose name is being typed. */
  renamingId: ref<string>(),
  /** Where the problem editor is asked to put its cursor. */
  cursor: shallowRef<Place>(),
  /** Offered by the result on show. */
  exportFigure: shallowRef<() => void>(),
}));
