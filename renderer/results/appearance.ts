/** What all figures in the window share: the font, and the theme. */
import fontUrl from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import { shallowRef } from 'vue';
import type { Measure } from '../../solver/report/plot/labels';
import { DARK, FONT_FAMILY, LIGHT, type Theme } from '../../solver/report/plot/theme';

const SIZE = 100;
const MOST_REMEMBERED = 20_000;

function makeMeasure(): Measure {
  const context = document.createElement('canvas').getContext('2d');
  if (context) context.font = `${SIZE}px '${FONT_FAMILY}', Verdana, sans-serif`;
  const widths = new Map<string, number>();
  return (text) => {
    if (widths.size > MOST_REMEMBERED) widths.clear();
    const width = widths.get(text) ?? (context?.measureText(text).width ?? 0) / SIZE;
    widths.set(text, width);
    return width;
  };
}

/** Replaced once the font has loaded, which lays every figure out anew. */
export const measure = shallowRef(makeMeasure());

const face = new FontFace(FONT_FAMILY, `url(${JSON.stringify(fontUrl)})`);
document.fonts.add(face);
face.load().then(
  () => (measure.value = makeMeasure()),
  (error: unknown) => console.warn('The figures fall back on a system font.', error),
);

const root = document.documentElement;
const currentTheme = (): Theme => (root.dataset.theme === 'dark' ? DARK : LIGHT);

export const theme = shallowRef(currentTheme());
new MutationObserver(() => (theme.value = currentTheme())).observe(root, { attributeFilter: ['data-theme'] });
