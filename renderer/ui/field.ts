import { computed, inject, type ComputedRef, type InjectionKey, type Ref } from 'vue';

interface FieldContext {
  readonly id: string;
  readonly invalid: Ref<boolean>;
}

export const FIELD: InjectionKey<FieldContext> = Symbol('field');

/** Names a control by its own label if it has one, else by the field around it. */
export function useControl(label: () => string | undefined): ComputedRef<Record<string, string | boolean | undefined>> {
  const field = inject(FIELD, undefined);
  return computed(() => {
    if (label() !== undefined || !field) return { 'aria-label': label() };
    return { id: field.id, 'aria-describedby': `${field.id}-note`, 'aria-invalid': field.invalid.value || undefined };
  });
}
