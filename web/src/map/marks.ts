// How each thing is drawn, for the map and its legend alike. Every mark differs in shape as well as in colour.

export const colours = {
  land: '#f4f3ee',
  ink: '#1c2733',
  main: '#86a2bb',
  water: '#3d6a94',
  border: '#cbc3b3',
  good: '#1f7a4d',
  caution: '#e08a00',
  bad: '#c22e1f',
  drop: '#8d6bc4',
  white: '#ffffff',
};

/** An SVG path in a square of 16, with more lines drawn over it. */
export interface Shape {
  path: string;
  fill: string;
  stroke: string;
  detail?: string;
}

const circle = (radius: number) => `M${8 - radius} 8a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
const square = 'M3.5 3.5h9v9h-9z';
const diamond = 'M8 2l6 6-6 6-6-6z';
const bowTie = 'M1.5 3.5l13 9v-9l-13 9z';
const triangle = 'M8 1.5l6.5 12h-13z';

export const shapes = {
  hydrant: { path: circle(4.5), fill: colours.water, stroke: colours.white },
  cistern: { path: square, fill: colours.white, stroke: colours.water },
  well: { path: circle(5), fill: colours.white, stroke: colours.water, detail: circle(1) },
  'open-water': { path: 'M2 3h12L8 14z', fill: colours.white, stroke: colours.water },
  out: { path: 'M1.5 1.5h13v13h-13z', fill: colours.ink, stroke: colours.white, detail: 'M5 5l6 6M11 5l-6 6' },
  'cut-off': { path: circle(6.5), fill: colours.white, stroke: colours.bad, detail: 'M3.5 12.5l9-9' },

  valve: { path: bowTie, fill: colours.white, stroke: colours.water },
  shut: { path: bowTie, fill: colours.ink, stroke: colours.ink },
  pump: { path: circle(6.5), fill: colours.white, stroke: colours.water, detail: 'M6 4.5L12 8l-6 3.5z' },

  // The colours of NFPA 291.
  AA: { path: circle(5), fill: '#62b8ea', stroke: colours.white },
  A: { path: square, fill: colours.good, stroke: colours.white },
  B: { path: diamond, fill: colours.caution, stroke: colours.white },
  C: { path: triangle, fill: colours.bad, stroke: colours.white },

  pass: { path: circle(4), fill: colours.good, stroke: colours.white },
  'analysis-only': { path: diamond, fill: colours.caution, stroke: colours.white },
  fail: { path: triangle, fill: colours.bad, stroke: colours.white },

  // These repeat, to fill an area.
  short: { path: 'M0 0h16v16H0z', fill: `${colours.bad}40`, stroke: `${colours.bad}a0`, detail: 'M0 0l16 16M16 0L0 16M8 0l8 8-8 8-8-8z' },
  'nearest-fail': { path: 'M0 0h16v16H0z', fill: `${colours.caution}38`, stroke: `${colours.caution}c0`, detail: 'M0 16L16 0M-1 9L9-1M7 17L17 7M-1 1l2-2M15 17l2-2' },
  uncovered: { path: 'M0 0h16v16H0z', fill: `${colours.ink}30`, stroke: `${colours.ink}a0`, detail: 'M0 2h16M0 6h16M0 10h16M0 14h16' },
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof shapes;

export const isPattern = (name: ShapeName) => shapes[name].path.startsWith('M0 0');

export interface Stroke {
  colour: string;
  width: number;

  /** In widths. */
  dash?: number[];
}

export const strokes = {
  closed: { colour: colours.ink, width: 4, dash: [0.6, 0.6] },
  border: { colour: colours.border, width: 1.25, dash: [5, 2, 1, 2] },
  hose: { colour: colours.bad, width: 2.5 },
  route: { colour: colours.ink, width: 1.5, dash: [3, 3] },
  pair: { colour: colours.bad, width: 3 },
  'low-pressure': { colour: colours.bad, width: 4 },
  'high-pressure': { colour: colours.drop, width: 3, dash: [2.5, 1] },
  'high-velocity': { colour: colours.caution, width: 5, dash: [0.5, 0.5] },
} satisfies Record<string, Stroke>;

/** By how much of an untested model's margin the evidence has taken away. The least trusted is drawn last. */
export const trustBands = [
  { name: 'high' as const, from: 0.6, colour: colours.good, width: 2 },
  { name: 'some' as const, from: 0.3, colour: colours.caution, width: 3 },
  { name: 'low' as const, from: 0, colour: colours.bad, width: 4, dash: [1.5, 0.6] },
] satisfies (Stroke & { name: string; from: number })[];

/** The mains are shaded wider as their pressure falls further. */
export const dropBands = [
  { fromM: 2, colour: '#e3daf1', width: 8 },
  { fromM: 5, colour: '#d8c8ef', width: 14 },
  { fromM: 15, colour: '#c9b0ec', width: 22 },
];

export const pixelRatio = 3;

export function paint(name: ShapeName): ImageData {
  const size = 16 * pixelRatio;
  const shape: Shape = shapes[name];
  const canvas = new OffscreenCanvas(size, size).getContext('2d', { willReadFrequently: true });
  if (!canvas) return new ImageData(size, size);

  canvas.scale(pixelRatio, pixelRatio);
  Object.assign(canvas, { fillStyle: shape.fill, strokeStyle: shape.stroke, lineWidth: 1.4, lineJoin: 'round' });
  canvas.fill(new Path2D(shape.path));
  if (!isPattern(name)) canvas.stroke(new Path2D(shape.path));
  canvas.stroke(new Path2D(shape.detail));
  return canvas.getImageData(0, 0, size, size);
}
