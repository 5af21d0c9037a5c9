import { go, links, route } from '../state/route';
import { scene } from './scene';
import type { TownMap } from './TownMap';

/** A click, or Enter for the centre of the map, opens what is there; on bare ground, a what-if. */
export function listenForPicks(map: TownMap): void {
  const { gl } = map;
  const canvas = gl.getCanvas();

  // In the what-if view a fire may be put on a main, too.
  const linkAt = (point: { x: number; y: number }, reach: number) => {
    const picked = map.pick(point, reach);
    if (picked && 'source' in picked) return links.source(picked.source);
    return picked && (picked.isValve || route.peek()[0] !== 'what-if') ? links.pipe(picked.network, picked.pipe) : null;
  };
  const open = (point: { x: number; y: number }, reach: number) => {
    const { lat, lng } = gl.unproject([point.x, point.y]).wrap();
    const place = { lat, lon: lng };
    go(scene.peek().placeLink?.(place) ?? linkAt(point, reach) ?? links.whatIf(place));
  };

  gl.on('click', ({ point }) => open(point, matchMedia('(pointer: coarse)').matches ? 18 : 8));
  gl.on('mousemove', ({ point }) => (canvas.style.cursor = !gl.isMoving() && linkAt(point, 8) ? 'pointer' : ''));

  // MapLibre's own steps of 100 pixels are too coarse to land on a hydrant.
  const steps: Partial<Record<string, [number, number]>> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  canvas.addEventListener('keydown', (event) => {
    const [step, pixels] = [steps[event.key], event.shiftKey ? 160 : 20];
    if (event.key === 'Enter') open(gl.project(gl.getCenter()), 12);
    else if (step && !event.altKey && !event.metaKey) gl.panBy([step[0] * pixels, step[1] * pixels], { animate: false });
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
