/**
 * A scene as an ECharts option, for its SVG renderer in the window and in Node.
 *
 * Only graphic elements are used. ECharts' own axes and series have no equal aspect, no offset for a narrow range, no
 * thinning that respects uneven steps, and they read `{…}` in users' names as templates.
 */
import { GraphicComponent } from 'echarts/components';
import { graphic, init, use, type EChartsCoreOption, type EChartsType } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Lettering, Shape } from './marks';
import type { Scene } from './scene';
import { FONT_FAMILY } from './theme';

type Outline = Pick<Shape, 'points' | 'form'> & { radius: number };
type Pen = Pick<CanvasRenderingContext2D, 'moveTo' | 'lineTo' | 'arc' | 'closePath'>;

function buildPath(pen: Pen, { points, form, radius }: Outline): void {
  let down = false;
  for (let i = 0; i <= points.length; i += 2) {
    const [x = NaN, y] = [points[i], points[i + 1]];
    if (Number.isNaN(x)) {
      if (down && form === 'rings') pen.closePath();
    } else if (form === 'circles') {
      pen.moveTo(x + radius, y);
      pen.arc(x, y, radius, 0, Math.PI);
      pen.arc(x, y, radius, Math.PI, 2 * Math.PI);
    } else if (down) pen.lineTo(x, y);
    else pen.moveTo(x, y);
    down = !Number.isNaN(x);
  }
}

use([GraphicComponent, SVGRenderer]);
graphic.registerShape('outline', graphic.extendShape({ type: 'outline', buildPath }));

function shapeElement(shape: Shape, scale: number): object {
  const { points, form, radius = 0, clip, sharp } = shape;
  const box = clip && {
    x: clip.left * scale,
    y: clip.top * scale,
    width: clip.width * scale,
    height: clip.height * scale,
  };
  return {
    type: 'outline',
    shape: { points: Float64Array.from(points).map((at) => at * scale), form, radius: radius * scale },
    style: {
      fill: shape.fill ?? 'none',
      fillOpacity: shape.fillOpacity ?? 1,
      stroke: shape.stroke ?? 'none',
      lineWidth: (shape.width ?? 0) * scale,
      lineDash: shape.dash?.map((length) => length * scale),
      lineCap: sharp ? 'butt' : 'round',
      lineJoin: sharp ? 'miter' : 'round',
    },
    ...(box && { clipPath: { type: 'rect', shape: box } }),
  };
}

function textElement({ text, x, y, size, color, align, upright }: Lettering, scale: number): object {
  const font = { fontSize: Number((size * scale).toFixed(2)), fontFamily: `'${FONT_FAMILY}', Verdana, sans-serif` };
  return {
    type: 'text',
    x: x * scale,
    y: y * scale,
    rotation: upright ? Math.PI / 2 : 0,
    style: { text, fill: color, align, verticalAlign: 'middle', ...font },
  };
}

export function chartOption(scene: Scene, scale = 1): EChartsCoreOption {
  const elements = scene.marks.map((mark) => ({
    ...(mark.kind === 'text' ? textElement(mark, scale) : shapeElement(mark, scale)),
    silent: true,
  }));
  return { animation: false, backgroundColor: 'transparent', graphic: { elements } };
}

/** A chart that draws into `element`, or without one only into a string. */
export function createChart(element: HTMLElement | null, width: number, height: number): EChartsType {
  return init(element, null, { renderer: 'svg', ssr: element === null, width, height });
}
