import { InputError, type Place } from '../input/errors';

const MOST_FAULTS = 50;

/** The faults of one text, gathered so that an editor can mark them all. */
export class Faults {
  private readonly found: InputError[] = [];

  get full(): boolean {
    return this.found.length >= MOST_FAULTS;
  }

  get any(): boolean {
    return this.found.length > 0;
  }

  add(reason: string, place: Place): void {
    if (!this.full) this.found.push(new InputError(reason, place));
  }

  /** The result of `work`, or undefined if it found a fault. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(error.reason, error.place);
      return undefined;
    }
  }

  /** In the order found: faults of syntax, of names, then of meaning. */
  list(): InputError[] {
    return [...this.found];
  }
}
