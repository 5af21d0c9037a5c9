interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

/** One that is not essential is left out where there is no room for it. */
interface Label extends Size {
  essential: boolean;
}

type Box = Point & Size;

const markRadius = 17;
const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]] as const;

/**
 * Puts each label, in turn, on the side of its mark where it covers least, facing away from the first mark among equals.
 * Gives its corner relative to the mark, or null where it is not to be shown.
 */
export function placeLabels(marks: Point[], labels: (Label | null)[], screen: Size): (Point | null)[] {
  const taken: Box[] = marks.map(({ x, y }) => ({ x: x - 13, y: y - 13, width: 26, height: 26 }));
  const first = marks[0] ?? { x: 0, y: 0 };
  return marks.map((mark, index) => {
    const size = labels[index];
    if (!size || overlap({ ...mark, width: 1, height: 1 }, { x: 0, y: 0, ...screen }) === 0) return null;

    const area = size.width * size.height;
    const outward = Math.atan2(mark.y - first.y, mark.x - first.x);
    const best = sides
      .map(([across, down]) => {
        const gap = across && down ? markRadius * 0.75 : markRadius;
        const box = { ...size, x: mark.x + across * gap + ((across - 1) * size.width) / 2, y: mark.y + down * gap + ((down - 1) * size.height) / 2 };
        const covered = taken.reduce((sum, other) => sum + overlap(box, other), area - overlap(box, { x: 0, y: 0, ...screen }));
        return { box, covered, cost: covered - Math.cos(Math.atan2(down, across) - outward) + (across && down ? 0.3 : 0) };
      })
      .reduce((one, other) => (other.cost < one.cost ? other : one));
    if (!size.essential && best.covered > area / 12) return null;

    taken.push(best.box);
    return { x: best.box.x - mark.x, y: best.box.y - mark.y };
  });
}

function overlap(one: Box, other: Box): number {
  const across = Math.min(one.x + one.width, other.x + other.width) - Math.max(one.x, other.x);
  const down = Math.min(one.y + one.height, other.y + other.height) - Math.max(one.y, other.y);
  return Math.max(across, 0) * Math.max(down, 0);
}
