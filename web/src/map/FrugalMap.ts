import { Map as MapLibre } from 'maplibre-gl';

/** How long a still map goes undrawn while tiles are on their way. */
const longestWaitMs = 700;

/**
 * MapLibre draws a frame for each tile that arrives. With no graphics processor, as on a remote desktop, those frames
 * take longer than the tiles, and hold them up. This map draws what has arrived together.
 */
export class FrugalMap extends MapLibre {
  // Only declared, since MapLibre's constructor already asks for a frame.
  declare private waiting: number | undefined;

  override triggerRepaint(): void {
    // Whatever its type says, a map has no style while it is being made, or once it has been removed.
    const hasStyle = Boolean(this.style);
    const awaitsTiles = hasStyle && !this.areTilesLoaded() && !this.isMoving();
    if (awaitsTiles) this.waiting ??= window.setTimeout(() => this.drawSoon(), longestWaitMs);
    else this.drawSoon();
  }

  private drawSoon(): void {
    window.clearTimeout(this.waiting);
    this.waiting = undefined;
    super.triggerRepaint();
  }
}
