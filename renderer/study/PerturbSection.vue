<script setup lang="ts">
import { computed } from 'vue';
import FormField from '../ui/FormField.vue';
import FormSection from '../ui/FormSection.vue';
import QuantityInput from '../ui/QuantityInput.vue';
import ShortList from '../ui/ShortList.vue';
import { useForm } from './form';
import { quantitiesIn } from './read';
import StrayEntry from './StrayEntry.vue';

const form = useForm();
const offsets = computed(() => new Map(Object.entries(quantitiesIn(form.fields.perturb))));
const names = computed(() => form.problem?.variables.map(({ name }) => name) ?? []);
const strays = computed(() =>
  form.problem ? [...offsets.value.keys()].filter((name) => !names.value.includes(name)) : [],
);
</script>

<template>
  <FormSection title="Perturbed start" :open="offsets.size > 0">
    <ShortList v-slot="{ item: name }" :items="names" :most="6">
      <FormField :key="name" :label="`Add to ${name}`" :error="form.errorAt(`perturb.${name}`)">
        <QuantityInput
          :model-value="offsets.get(name)"
          placeholder="0"
          @update:model-value="form.setNamed('perturb', name, $event)"
        />
      </FormField>
    </ShortList>
    <StrayEntry
      v-for="name in strays"
      :key="name"
      :name="name"
      reason="is no variable of this problem"
      @remove="form.setNamed('perturb', name, '')"
    />
    <p class="hint">Moves the method's start, not the true solution's.</p>
  </FormSection>
</template>
