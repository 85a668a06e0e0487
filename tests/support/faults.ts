import { InputError } from '../../solver/input/errors';

/** The result of `work`, or its InputError. Any other error is a crash, and is thrown on. */
export function outcome<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The InputError that `work` must throw. */
export function faultOf(work: () => unknown): InputError {
  const result = outcome(work);
  if (result instanceof InputError) return result;
  throw new Error('the input was accepted');
}
