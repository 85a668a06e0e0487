<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import type { Quantity } from '../../solver/input/quantity';
import type { PieceSpec } from '../../solver/steps/spec';
import IconButton from '../ui/IconButton.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import UiButton from '../ui/UiButton.vue';
import UiSelect from '../ui/UiSelect.vue';
import { countOf, remove, split, type Piece } from './pieces';

const MEASURES = [
  { value: 'count', label: 'count' },
  { value: 'h', label: 'size h' },
] as const;

/** `pieces` has their numbers, and is empty while a field is at fault. */
const props = defineProps<{ pieces: readonly Piece[]; faultyField?: string }>();
const specs = defineModel<PieceSpec[]>({ required: true });

const measureOf = (spec: PieceSpec): 'h' | 'count' => ('h' in spec ? 'h' : 'count');
const amountOf = (spec: PieceSpec): Quantity => ('h' in spec ? spec.h : spec.count);
const isFaulty = (index: number, key: string): boolean => props.faultyField === `steps.pieces[${index}].${key}`;

function set(index: number, until: Quantity, measure: 'h' | 'count', amount: Quantity): void {
  const spec = measure === 'h' ? { until, h: amount } : { until, count: amount };
  specs.value = specs.value.map((other, i) => (i === index ? spec : other));
}

function measureBy(index: number, measure: 'h' | 'count'): void {
  const piece = props.pieces.at(index);
  const amount = piece && (measure === 'h' ? Number(piece.h.toPrecision(12)) : countOf(piece));
  set(index, specs.value[index].until, measure, amount ?? '');
}

function add(): void {
  const lengths = props.pieces.map(({ from, until }) => until - from);
  const halved = lengths.length > 0 && split(props.pieces, lengths.lastIndexOf(Math.max(...lengths)));
  specs.value = halved || [...specs.value, { until: '', count: 10 }];
}

function drop(index: number): void {
  specs.value = remove(props.pieces, index) ?? specs.value.filter((_, i) => i !== index);
}
</script>

<template>
  <div class="pieces" role="group" aria-label="Pieces">
    <span class="muted">Until t</span>
    <span class="muted steps">Steps</span>
    <template v-for="(spec, index) in specs" :key="index">
      <QuantityInput
        :model-value="spec.until"
        :label="`Piece ${index + 1} ends at`"
        :invalid="isFaulty(index, 'until')"
        @update:model-value="set(index, $event, measureOf(spec), amountOf(spec))"
      />
      <UiSelect
        :model-value="measureOf(spec)"
        :options="MEASURES"
        :label="`Piece ${index + 1} is given by`"
        @update:model-value="measureBy(index, $event)"
      />
      <QuantityInput
        :model-value="amountOf(spec)"
        :label="`${'h' in spec ? 'Step size' : 'Number of steps'} in piece ${index + 1}`"
        :invalid="isFaulty(index, measureOf(spec))"
        @update:model-value="set(index, spec.until, measureOf(spec), $event)"
      />
      <IconButton
        :icon="Trash2"
        :label="`Delete piece ${index + 1}`"
        :disabled="specs.length < 2"
        @click="drop(index)"
      />
    </template>
    <UiButton class="add" variant="quiet" :icon="Plus" @click="add">Add a piece</UiButton>
  </div>
</template>

<style scoped>
.pieces {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 72px minmax(0, 1fr) auto;
  gap: 3px 4px;
}

.steps {
  grid-column: span 3;
}

.add {
  grid-column: 1 / -1;
  justify-self: start;
}
</style>
