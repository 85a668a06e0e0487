import type { Typesetter } from './labels';
import type { Theme } from './theme';

/** What every part of a figure is drawn with. */
export interface Tools {
  readonly theme: Theme;
  readonly type: Typesetter;
  readonly monochrome: boolean;
  /** The size below which detail is dropped. */
  readonly pixel: number;
  /** Moves a coordinate of a thin line to where it is drawn sharpest. */
  snap(coordinate: number): number;
}
