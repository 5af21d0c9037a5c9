import { isInside, length, type Frame, type Point } from './plane';

export interface StreetName extends Point {
  text: string;
  degrees: number;
}

interface NamedLine {
  name: string | null;
  points: Point[];
}

const stepPixels = 8;
const clearance = 20;

/** Names each street once, on the straight stretch that is nearest the first mark and covers no mark or other name. */
export function placeNames(frame: Frame, lines: NamedLine[], marks: [Point, ...Point[]]): StreetName[] {
  const spots = lines.flatMap(spotsAlong).sort((one, other) => length(one, marks[0]) - length(other, marks[0]));
  const taken: Point[] = [...marks];
  const placed = new Map<string, StreetName>();
  for (const spot of spots) {
    if (placed.has(spot.text)) continue;

    const covered = pointsUnder(spot);
    const isFree = (point: Point) => isInside(frame, point, 10) && taken.every((one) => length(one, point) > clearance);
    if (covered.every(isFree)) {
      placed.set(spot.text, spot);
      taken.push(...covered);
    }
  }

  return [...placed.values()];
}

function spotsAlong({ name, points }: NamedLine): StreetName[] {
  if (name === null) return [];

  return points.slice(1).flatMap((to, index) => {
    const from = points[index] ?? to;
    const degrees = (Math.atan((to.y - from.y) / (to.x - from.x)) * 180) / Math.PI;
    const count = Math.floor(length(from, to) / (2 * stepPixels));
    return Array.from({ length: count }, (_, step) => {
      const share = (step + 0.5) / count;
      return { text: name, degrees, x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
    });
  });
}

function pointsUnder({ text, degrees, x, y }: StreetName): Point[] {
  const wideLetters = text.match(/[\u2e80-\uffff]/g)?.length ?? 0;
  const pixels = 7.5 * (text.length + wideLetters);
  const steps = Math.ceil(pixels / stepPixels);
  const radians = (degrees * Math.PI) / 180;
  return Array.from({ length: steps + 1 }, (_, step) => {
    const along = (step / steps - 0.5) * pixels;
    return { x: x + along * Math.cos(radians), y: y + along * Math.sin(radians) };
  });
}
