export interface CatalogEntry {
  /** As a study names it: `{"catalog": name}`. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly text: string;
}
