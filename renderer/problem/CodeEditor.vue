<script setup lang="ts">
import { linter } from '@codemirror/lint';
import { Transaction } from '@codemirror/state';
import { EditorView, tooltips, type ViewUpdate } from '@codemirror/view';
import { onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch } from 'vue';
import type { Place } from '../../solver/input/errors';
import { useShell } from '../stores/shell';
import { editorSetup } from './editor-setup';
import { diagnose } from './language';
import { changeBetween } from './text-change';

const LINT_DELAY_MS = 300;
const MOST_LISTED = 4;

const props = defineProps<{ text: string }>();
const emit = defineEmits<{ edit: [text: string] }>();
const shell = useShell();
const host = useTemplateRef<HTMLElement>('host');
const faults = shallowRef<{ message: string; place: Place }[]>([]);
let editor: EditorView;

function lint({ state: { doc } }: EditorView): ReturnType<typeof diagnose> {
  const found = diagnose(doc);
  faults.value = found.map(({ from, message }) => {
    const line = doc.lineAt(from);
    return { message, place: { line: line.number, column: from - line.from + 1 } };
  });
  return found;
}

function report({ docChanged, transactions, state }: ViewUpdate): void {
  if (docChanged && !transactions.some((step) => step.annotation(Transaction.remote)))
    emit('edit', state.doc.toString());
}

/** Follows an undo or a slider. */
function follow(text: string): void {
  const changes = changeBetween(editor.state.doc.toString(), text.replace(/\r\n?/g, '\n'));
  if (changes.from === changes.to && changes.insert === '') return;
  const selection = { anchor: changes.from + changes.insert.length };
  editor.dispatch({ changes, selection, scrollIntoView: editor.hasFocus, annotations: Transaction.remote.of(true) });
}

function goTo(place: Place | undefined): void {
  if (!place) return;
  const { doc } = editor.state;
  const line = doc.line(Math.min(place.line ?? 1, doc.lines));
  editor.dispatch({
    selection: { anchor: Math.min(line.from + (place.column ?? 1) - 1, line.to) },
    scrollIntoView: true,
  });
  editor.focus();
  shell.cursor = undefined;
}

onMounted(() => {
  const extensions = [
    editorSetup,
    tooltips({ position: 'fixed' }),
    linter(lint, { delay: LINT_DELAY_MS }),
    EditorView.updateListener.of(report),
  ];
  editor = new EditorView({ doc: props.text, parent: host.value ?? undefined, extensions });
  goTo(shell.cursor);
});
onBeforeUnmount(() => editor.destroy());
watch(() => props.text, follow);
watch(() => shell.cursor, goTo);
</script>

<template>
  <div ref="host" />
  <div class="faults" role="status" aria-label="Errors in the problem">
    <button
      v-for="(fault, index) in faults.slice(0, MOST_LISTED)"
      :key="index"
      type="button"
      @click="goTo(fault.place)"
    >
      <strong>Line {{ fault.place.line }}:</strong> {{ fault.message }}
    </button>
    <p v-if="faults.length > MOST_LISTED">and {{ faults.length - MOST_LISTED }} more</p>
  </div>
</template>

<style scoped>
.faults {
  background: var(--bad-soft);
  color: var(--bad);
  font-size: 12px;
}

.faults > * {
  display: block;
  width: 100%;
  padding: 4px 12px;
  border: 0;
  background: none;
  overflow-wrap: anywhere;
  text-align: left;
}

button:hover {
  text-decoration: underline;
  cursor: pointer;
}
</style>
