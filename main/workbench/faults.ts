import { ComputationError, InputError } from '../../solver/input/errors';
import type { Fault, Outcome } from './contract';

/** A fault on its way to the caller, from a file, a dialog or another thread. */
class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export const cancelled = (): FaultError => new FaultError({ kind: 'cancelled', message: 'Cancelled.' });
export const fileFault = (message: string): FaultError => new FaultError({ kind: 'file', message });

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

const OUT_OF_MEMORY = /allocation failed|Invalid (typed array|array buffer|array|string) length|out of memory/i;

export function toFault(error: unknown): Fault {
  if (error instanceof FaultError) return error.fault;
  if (error instanceof InputError) return { kind: 'input', message: error.message, place: error.place };
  if (error instanceof ComputationError) return { kind: 'computation', message: error.message };
  const message = error instanceof Error ? error.message : String(error);
  if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' || OUT_OF_MEMORY.test(message)) {
    return { kind: 'computation', message: 'The work ran out of memory. Try fewer steps, variables or runs.' };
  }
  return { kind: 'internal', message: `Slowfold met a fault of its own: ${message}` };
}

export async function attempt<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, fault: toFault(error) };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (!outcome.ok) throw new FaultError(outcome.fault);
  return outcome.value;
}
