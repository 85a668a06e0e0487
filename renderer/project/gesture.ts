/**
 * Tells one stretch of the user's input from the next: a drag, a burst of typing in one place, a click.
 * The edits of one gesture are one step of undo, so no control has to say where its drag begins and ends.
 */
const PAUSE_MS = 1000;

export const gesture = { id: 0, typing: false };

function isTextTarget(target: EventTarget | null): boolean {
  if (target instanceof HTMLInputElement) return target.type !== 'range';
  return target instanceof HTMLTextAreaElement || (target instanceof HTMLElement && target.isContentEditable);
}

export function watchGestures(): void {
  let last: { target: EventTarget | null; time: number } | undefined;

  function begin(): void {
    gesture.id++;
    gesture.typing = false;
    last = undefined;
  }

  function carryOn({ target, timeStamp }: Event): void {
    if (last?.target !== target || timeStamp - last.time > PAUSE_MS) begin();
    gesture.typing = isTextTarget(target);
    last = { target, time: timeStamp };
  }

  function press(event: KeyboardEvent): void {
    const continues = isTextTarget(event.target) || event.key.startsWith('Arrow');
    if (continues && event.key !== 'Enter' && !event.ctrlKey && !event.metaKey) carryOn(event);
    else begin();
  }

  addEventListener('pointerdown', begin, true);
  addEventListener('keydown', press, true);
  addEventListener('beforeinput', carryOn, true);
  addEventListener('change', (event) => event.target instanceof HTMLSelectElement && begin(), true);
}
