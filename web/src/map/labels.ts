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

export type Box = Point & Size;

export interface Screen extends Size {
  markRadius: number;

  /** What lies over the map, and would hide a label. */
  controls?: Box[];
}

const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]] as const;
const gap = 4;

/** To be hidden is far worse than to touch a neighbour. */
const costOfHiding = 100;

/**
 * Puts each label, in turn, on the side of its mark where it covers least, facing away from the first mark among
 * equals. None leaves the screen. Gives its corner relative to the mark, or null where it is not to be shown.
 */
export function placeLabels(marks: Point[], labels: (Label | null)[], screen: Screen): (Point | null)[] {
  const { markRadius: radius, controls = [] } = screen;
  const side = 2 * radius;
  const taken: Box[] = marks.map(({ x, y }) => ({ x: x - radius, y: y - radius, width: side, height: side }));
  const first = marks[0] ?? { x: 0, y: 0 };
  return marks.map((mark, index) => {
    const label = labels[index];
    const isOnScreen = mark.x >= 0 && mark.y >= 0 && mark.x <= screen.width && mark.y <= screen.height;
    if (!label || !isOnScreen) return null;

    const outward = Math.atan2(mark.y - first.y, mark.x - first.x);
    const choices = sides.map(([across, down]) => {
      const box = clearOf(controls, within(screen, beside(mark, label, across, down, radius + gap)), screen);
      const covered = overlapWith(taken, box) + costOfHiding * overlapWith(controls, box);
      const facing = Math.cos(Math.atan2(down, across) - outward);
      return { box, covered, cost: covered + distanceTo(box, mark) / radius - facing + (across && down ? 0.3 : 0) };
    });
    const best = choices.reduce((one, other) => (other.cost < one.cost ? other : one));
    if (!label.essential && best.covered > (label.width * label.height) / 12) return null;

    taken.push(best.box);
    return { x: best.box.x - mark.x, y: best.box.y - mark.y };
  });
}

function beside(mark: Point, { width, height }: Size, across: number, down: number, distance: number): Box {
  const step = across && down ? 0.75 * distance : distance;
  const x = mark.x + across * step + ((across - 1) * width) / 2;
  const y = mark.y + down * step + ((down - 1) * height) / 2;
  return { x, y, width, height };
}

function within(screen: Size, box: Box): Box {
  const x = Math.max(gap, Math.min(box.x, screen.width - box.width - gap));
  const y = Math.max(gap, Math.min(box.y, screen.height - box.height - gap));
  return { ...box, x, y };
}

/** Moves a box the shortest way out from under a control. */
function clearOf(controls: Box[], box: Box, screen: Size): Box {
  const control = controls.find((one) => overlap(box, one) > 0);
  if (!control) return box;

  const ways = [
    { ...box, x: control.x - box.width - gap },
    { ...box, x: control.x + control.width + gap },
    { ...box, y: control.y - box.height - gap },
    { ...box, y: control.y + control.height + gap },
  ];
  const clear = ways.map((way) => within(screen, way)).filter((way) => overlapWith(controls, way) === 0);
  const length = (way: Box) => Math.hypot(way.x - box.x, way.y - box.y);
  return clear.sort((one, other) => length(one) - length(other))[0] ?? box;
}

function distanceTo(box: Box, { x, y }: Point): number {
  const across = Math.max(box.x - x, x - box.x - box.width, 0);
  const down = Math.max(box.y - y, y - box.y - box.height, 0);
  return Math.hypot(across, down);
}

function overlapWith(others: Box[], box: Box): number {
  return others.reduce((sum, other) => sum + overlap(box, other), 0);
}

function overlap(one: Box, other: Box): number {
  const across = Math.min(one.x + one.width, other.x + other.width) - Math.max(one.x, other.x);
  const down = Math.min(one.y + one.height, other.y + other.height) - Math.max(one.y, other.y);
  return Math.max(across, 0) * Math.max(down, 0);
}
