/**
 * The items, each after those it needs and otherwise in the given order. `onCycle` gets the items of a circle.
 * It keeps its own stack, since a chain of definitions may be very long.
 */
export function dependencyOrder<T>(items: Iterable<T>, needs: (item: T) => T[], onCycle: (cycle: T[]) => never): T[] {
  const ordered = new Set<T>();
  const open = new Set<T>();
  const stack: { item: T; waiting: T[] }[] = [];
  const enter = (item: T): void => {
    if (ordered.has(item)) return;
    if (open.has(item)) onCycle([...open].slice([...open].indexOf(item)));
    open.add(item);
    stack.push({ item, waiting: [...needs(item)].reverse() });
  };
  for (const root of items) {
    enter(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.waiting.pop();
      if (next !== undefined) enter(next);
      else {
        stack.pop();
        open.delete(top.item);
        ordered.add(top.item);
      }
    }
  }
  return [...ordered];
}

/** A circle of names, for a message. */
export function describeCycle(names: readonly string[]): string {
  const shown = names.length > 6 ? [...names.slice(0, 5), '…'] : names;
  return `${names[0]} is defined in terms of itself${names.length > 1 ? `: ${[...shown, names[0]].join(' → ')}` : ''}`;
}
