import { test as base } from '../harness';
import { screenOf } from './screen';

export { expect } from '../harness';
export { VAN_DER_POL } from './screen';

export const test = base.extend<{ screen: ReturnType<typeof screenOf> }>({
  screen: ({ workbench }, use) => use(screenOf(workbench)),
});
