<script setup lang="ts">
import { ref } from 'vue';
import { useFiles } from '../stores/files';

const files = useFiles();
/** Entering a child comes before leaving its parent, so the drag is over the window while this is positive. */
const depth = ref(0);

function onFiles(type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', handle: (dropped: File[]) => unknown): void {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    handle([...event.dataTransfer.files]);
  };
  addEventListener(type, listener, true);
}

onFiles('dragenter', () => depth.value++);
onFiles('dragover', () => (depth.value ||= 1));
onFiles('dragleave', () => (depth.value = Math.max(depth.value - 1, 0)));
onFiles('drop', async (dropped) => {
  depth.value = 0;
  for (const file of dropped) await files.drop(file);
});
</script>

<template>
  <div v-if="depth > 0" class="drop-zone">
    <p>
      <strong>Drop to open or import</strong><br />
      A project (.slowfold), studies (.json), a problem (.ivp, .ode) or steps (.csv, .txt)
    </p>
  </div>
</template>

<style scoped>
.drop-zone {
  position: fixed;
  z-index: 50;
  inset: 8px;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 12px;
  background: color-mix(in srgb, var(--accent-soft) 88%, transparent);
  font-size: 15px;
  text-align: center;
  pointer-events: none;
}
</style>
