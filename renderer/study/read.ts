/** A study's fields may come from any file, so the form reads each one without trusting its shape. */
import { quantitySchema, type Quantity } from '../../solver/input/quantity';
import { methodSchema, type MethodSpec } from '../../solver/methods/spec';
import type { Json } from '../../solver/project';
import { isJsonObject } from '../../solver/project/json';
import { stepsSchema, type StepsSpec } from '../../solver/steps/spec';

export const listIn = (json: Json | undefined): Json[] => (Array.isArray(json) ? json : []);
export const quantityIn = (json: Json | undefined): Quantity | undefined => quantitySchema.safeParse(json).data;

// These two keep the object that they are given, by which the editors tell their own changes from others'.
export const methodIn = (json: Json | undefined): MethodSpec | undefined =>
  methodSchema.safeParse(json).success ? (json as MethodSpec) : undefined;
export const stepsIn = (json: Json | undefined): StepsSpec | undefined =>
  stepsSchema.safeParse(json).success ? (json as StepsSpec) : undefined;

export function quantitiesIn(json: Json | undefined): Record<string, Quantity> {
  const entries = Object.entries(isJsonObject(json) ? json : {});
  return Object.fromEntries(entries.map(([name, value]) => [name, quantityIn(value) ?? '']));
}
