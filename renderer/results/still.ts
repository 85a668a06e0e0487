import { bottomOf, rightOf, type Frame } from '../../solver/report/plot/frame';

/** A copy of a plot as it was drawn. While the user pans and zooms, moving it costs far less than drawing anew. */
export class Still {
  private readonly window = document.createElement('div');
  private readonly picture = document.createElement('div');

  constructor(
    host: HTMLElement,
    private readonly frame: Frame,
  ) {
    const { box } = frame;
    // Just inside the plot's frame, which is drawn afresh.
    const [left, top, right, bottom] = [box.left + 1, box.top + 1, rightOf(box) - 1, bottomOf(box) - 1];
    this.picture.append(...Array.from(host.children, (child) => child.cloneNode(true)));
    Object.assign(this.picture.style, {
      position: 'absolute',
      transformOrigin: '0 0',
      willChange: 'transform',
      clipPath: `polygon(${left}px ${top}px, ${right}px ${top}px, ${right}px ${bottom}px, ${left}px ${bottom}px)`,
    });
    Object.assign(this.window.style, { position: 'absolute', overflow: 'hidden' });
    this.window.append(this.picture);
    host.append(this.window);
  }

  /** Puts each point of the copy where it belongs in another range of the same axes. */
  follow({ box, x, y }: Frame): void {
    const { frame: old } = this;
    const [left, right] = [x.toPixel(old.x.min), x.toPixel(old.x.max)];
    const [top, bottom] = [y.toPixel(old.y.max), y.toPixel(old.y.min)];
    const [across, down] = [(right - left) / old.box.width, (bottom - top) / old.box.height];
    const shift = [left - across * old.box.left - box.left, top - down * old.box.top - box.top];
    this.picture.style.transform = `matrix(${across}, 0, 0, ${down}, ${shift.join(', ')})`;
    for (const side of ['left', 'top', 'width', 'height'] as const) this.window.style[side] = `${box[side]}px`;
  }

  remove(): void {
    this.window.remove();
  }
}
