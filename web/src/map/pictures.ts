import type { Bounds, Source } from '../api/resources';
import type { Scene } from './scene';
import { creditsInView } from './streetLayers';

export interface Picture {
  url: string;

  /** What it shows, from edge to edge. */
  bounds: Bounds;

  /** Whose streets it shows. */
  credits: string[];
}

export interface Subject {
  scene: Scene;
  cutOff: Source[];
  width: number;
  height: number;
}

/** Pictures of one scene in several places, sharp enough to print. The caller names the sources on them. */
export async function* pictures({ scene, cutOff, width, height }: Subject, places: Bounds[]): AsyncGenerator<Picture> {
  const { TownMap } = await import('./TownMap');
  const container = document.body.appendChild(document.createElement('div'));
  const size = { width: `${width}px`, height: `${height}px` };
  Object.assign(container.style, { position: 'fixed', top: '0', visibility: 'hidden', ...size });

  let map: InstanceType<typeof TownMap> | undefined;
  try {
    const sharp = { pixelRatio: 2, canvasContextAttributes: { preserveDrawingBuffer: true } };
    map = new TownMap(container, null, places[0] ?? null, sharp);
    const failed = new Promise((_, reject) => map?.onFailure(reject));
    await Promise.race([map.ready, failed]);
    map.show(scene);
    map.showCutOff(cutOff);
    map.gl.setLayoutProperty('ids', 'visibility', 'none');
    for (const place of places) {
      map.gl.fitBounds(place, { animate: false });
      await Promise.race([map.gl.once('idle'), failed]);
      const bounds = map.gl.getBounds().toArray().flat() as Bounds;
      yield { url: map.gl.getCanvas().toDataURL(), bounds, credits: creditsInView(map.gl) };
    }
  } finally {
    map?.gl.remove();
    container.remove();
  }
}
