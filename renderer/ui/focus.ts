/** A closing menu or dialog hands the focus back to its opener, unless what it started has taken the focus. */
export function keepMovedFocus(event: Event): void {
  const focused = document.activeElement;
  if (focused && focused !== document.body && !focused.closest('.menu')) event.preventDefault();
}
