export const DASHES = ["solid", "dashed", "dotted", "dash_dot"] as const;
export const MARKERS = ["circle", "triangle", "square", "diamond", "plus", "cross"] as const;

export type Dash = (typeof DASHES)[number];
export type Marker = (typeof MARKERS)[number];

/** How a layer's lines and points look, where a script has said. Sizes are in pixels. */
export interface Style {
  readonly dash?: Dash;
  readonly lineWidth?: number;
  readonly marker?: Marker;
  readonly markerSize?: number;
}
