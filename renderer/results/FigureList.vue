<script setup lang="ts">
import { ChevronLeft, ChevronRight, Copy, Download, List, Maximize2, Minimize2 } from '@lucide/vue';
import { computed, nextTick, useTemplateRef } from 'vue';
import type { JsonObject } from '../../solver/project/project';
import { own } from '../../solver/report/cells';
import type { Figure, FigureEdit } from '../../solver/report/figure';
import { plainText } from '../../solver/report/markup';
import type { Zoom } from '../../solver/report/plot/edit';
import IconButton from '../ui/IconButton.vue';
import UiMenu from '../ui/UiMenu.vue';
import FigureView from './FigureView.vue';
import MarkupText from './MarkupText.vue';
import { useSize } from './size';
import { zoomIn } from './view';

const LEAST_HEIGHT = 270;
/** Enough of the next figure's title shows to tell that there is more. */
const PEEK = 26;
const TWO_COLUMNS_FROM = 1080;

const props = defineProps<{ figures: readonly Figure[]; edits: Record<string, FigureEdit>; view: JsonObject }>();
const emit = defineEmits<{
  enlarge: [figureId: string | null];
  zoom: [figureId: string, zoom: Zoom | undefined];
  edit: [figureId: string, edit: FigureEdit];
  export: [figureId: string];
  copy: [figureId: string];
  touch: [figureId: string];
  'start-orbit': [start: Record<string, number>];
}>();

const list = useTemplateRef<HTMLElement>('list');
const size = useSize(list);
const enlarged = computed(() => props.figures.findIndex((figure) => figure.id === props.view.figure));
const shown = computed(() => (enlarged.value < 0 ? props.figures : [props.figures[enlarged.value]]));

const layout = computed(() => {
  const { width, height } = size.value;
  const count = shown.value.length;
  const columns = (count > 2 && width >= TWO_COLUMNS_FROM) || (count === 2 && width > 1.9 * height) ? 2 : 1;
  const rows = Math.ceil(count / columns);
  const row = Math.max(LEAST_HEIGHT, Math.floor(rows > 2 ? (height - PEEK) / 2 : height / rows));
  return { gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`, gridAutoRows: `${row}px` };
});

/** The figure that was in use is gone or has moved, so the keyboard's focus and the scroll position follow it. */
async function enlarge(id: string | null, follow: string, button: string): Promise<void> {
  emit('enlarge', id);
  await nextTick();
  const figure = list.value?.children[shown.value.findIndex((figure) => figure.id === follow)];
  figure?.scrollIntoView({ block: 'start' });
  figure?.querySelector<HTMLElement>(button)?.focus();
}

function turn(step: number): void {
  const { id } = props.figures[(enlarged.value + step + props.figures.length) % props.figures.length];
  void enlarge(id, id, step > 0 ? '.next' : '.previous');
}

const contents = computed(() =>
  props.figures.map(({ id, title }) => ({
    label: plainText(own(props.edits, id)?.title || title),
    run: () => enlarge(enlarged.value < 0 ? null : id, id, '.contents'),
  })),
);

const toggle = (id: string): Promise<void> => enlarge(enlarged.value < 0 ? id : null, id, '.enlarge');
</script>

<template>
  <div ref="list" class="figures" :style="layout">
    <figure
      v-for="figure in shown"
      :key="figure.id"
      @focusin="emit('touch', figure.id)"
      @keydown.esc="enlarged >= 0 && toggle(figure.id)"
    >
      <FigureView
        :figure="figure"
        :edit="own(edits, figure.id)"
        :zoom="zoomIn(view, figure.id)"
        @update:edit="emit('edit', figure.id, $event ?? {})"
        @update:zoom="emit('zoom', figure.id, $event)"
        @start-orbit="emit('start-orbit', $event)"
      >
        <template #tools>
          <IconButton :icon="Copy" label="Copy as an image" @click="emit('copy', figure.id)" />
          <IconButton :icon="Download" label="Edit and export" @click="emit('export', figure.id)" />
          <template v-if="figures.length > 1">
            <UiMenu v-if="figures.length > 3" :items="contents" align="end">
              <IconButton class="contents" :icon="List" label="Go to a figure" />
            </UiMenu>
            <template v-if="enlarged >= 0">
              <IconButton class="previous" :icon="ChevronLeft" label="Previous figure" @click="turn(-1)" />
              <span class="muted">{{ enlarged + 1 }}/{{ figures.length }}</span>
              <IconButton class="next" :icon="ChevronRight" label="Next figure" @click="turn(1)" />
            </template>
            <IconButton
              class="enlarge"
              :icon="enlarged < 0 ? Maximize2 : Minimize2"
              :label="enlarged < 0 ? 'Enlarge' : 'Show all figures'"
              @click="toggle(figure.id)"
            />
          </template>
        </template>
      </FigureView>
      <figcaption
        v-if="figure.caption"
        class="muted"
        :class="{ short: shown.length > 1 }"
        :title="plainText(figure.caption)"
      >
        <MarkupText :text="figure.caption" />
      </figcaption>
    </figure>
  </div>
</template>

<style scoped>
.figures {
  display: grid;
  height: 100%;
  overflow: hidden auto;
}

figure {
  display: flex;
  flex-direction: column;
  min-height: 0;
  margin: 0;
  padding: 2px 6px 5px;
  box-shadow:
    0 -1px var(--border),
    -1px 0 var(--border);
}

/* In two columns, an odd figure out takes the whole last row. */
figure:last-child:nth-child(odd) {
  grid-column: 1 / -1;
}

figcaption {
  flex: none;
  max-height: 30%;
  padding: 0 6px;
  overflow: hidden;
  font-size: 11.5px;
  line-height: 1.3;
}

.short {
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
</style>
