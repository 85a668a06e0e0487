<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue';
import { cellFormatter, rowCount } from '../../solver/report/cells';
import { clamp } from '../../solver/report/plot/frame';
import type { Table } from '../../solver/report/result';
import { ROW_HEIGHT, useRowWindow } from './rows';
import { useSize } from './size';

/** A little more than a character of the cells' font. */
const LETTER = 7.4;
const PADDING = 16;

const props = defineProps<{ table: Table; label: string; digits: number }>();

const scroller = useTemplateRef<HTMLElement>('scroller');
const size = useSize(scroller);
const scrollLeft = shallowRef(0);
const count = computed(() => rowCount(props.table));
const fitting = computed(() => Math.max(1, Math.floor(size.value.height / ROW_HEIGHT) - 1));
const { first, travel, goTo, onScroll, onWheel, onKey } = useRowWindow(
  scroller,
  () => count.value,
  () => fitting.value,
);

/** A formatter reads its whole column, so it is made when the column first shows. */
const columns = computed(() => {
  const { digits } = props;
  return Object.entries(props.table).map(([name, cells]) => {
    let format: ReturnType<typeof cellFormatter> | undefined;
    return { name, cells, text: (row: number) => (format ??= cellFormatter(cells, digits))(cells[row]) };
  });
});
const numberWidth = computed(() => Math.max(3, String(count.value).length) * LETTER + PADDING);
const columnWidth = computed(() => {
  const longestName = columns.value.reduce((most, { name }) => Math.max(most, name.length), 0);
  return Math.ceil(clamp(longestName, props.digits + 7, 30) * LETTER + PADDING);
});
const firstColumn = computed(() => Math.floor(scrollLeft.value / columnWidth.value));
const shownColumns = computed(() =>
  columns.value.slice(firstColumn.value, firstColumn.value + Math.ceil(size.value.width / columnWidth.value) + 1),
);
const rows = computed(() => Array.from({ length: Math.min(fitting.value, count.value) }, (_, i) => first.value + i));

const extent = computed(() => ({
  width: `${numberWidth.value + columns.value.length * columnWidth.value}px`,
  height: `calc(100% + ${travel.value}px)`,
}));
const viewport = computed(() => ({
  height: `${size.value.height}px`,
  paddingLeft: `${firstColumn.value * columnWidth.value}px`,
  '--row': `${ROW_HEIGHT}px`,
}));

function scrolled(): void {
  scrollLeft.value = scroller.value?.scrollLeft ?? 0;
  onScroll();
}

defineExpose({ goTo });
</script>

<template>
  <div
    ref="scroller"
    class="scroller"
    role="region"
    tabindex="0"
    :aria-label="label"
    @scroll="scrolled"
    @wheel="onWheel"
    @keydown="onKey"
  >
    <div :style="extent">
      <div class="window" :style="viewport">
        <table
          class="mono"
          :style="{ width: `${numberWidth + shownColumns.length * columnWidth}px` }"
          :aria-rowcount="count + 1"
          :aria-colcount="columns.length + 1"
        >
          <thead>
            <tr aria-rowindex="1">
              <th scope="col" class="number" :style="{ width: `${numberWidth}px` }">row</th>
              <th v-for="{ name } in shownColumns" :key="name" scope="col" :title="name">{{ name }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(row, place) in rows" :key="place" :class="{ odd: row % 2 }" :aria-rowindex="row + 2">
              <th scope="row" class="number">{{ row }}</th>
              <td v-for="{ name, cells, text } in shownColumns" :key="name" :title="text(row) && String(cells[row])">
                {{ text(row) || '–' }}
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1;
  min-height: 0;
  overflow: auto;
  overflow-anchor: none;
  border-top: 1px solid var(--border);
}

.window {
  position: sticky;
  top: 0;
}

table {
  border-spacing: 0;
  table-layout: fixed;
}

th,
td {
  height: var(--row);
  padding: 0 8px;
  overflow: hidden;
  background: var(--surface);
  text-align: right;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.odd > * {
  background: var(--surface-panel);
}

thead th {
  background: var(--surface-sunken);
  font-weight: 600;
}

.number {
  position: sticky;
  left: 0;
  color: var(--text-muted);
  font-weight: 400;
}
</style>
