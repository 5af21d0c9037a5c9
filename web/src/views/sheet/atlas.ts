// Cuts a district's cells into maps that each fill a page, with cells lettered and numbered as in a street atlas.
import type { MultiPolygon } from 'geojson';
import type { PrePlannedCell } from '../../api/catalog';
import type { GeoPoint } from '../../api/messages';
import type { Bounds } from '../../api/resources';

export const columnNames = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'J', 'K', 'L', 'M'];
export const rowNames = ['1', '2', '3', '4', '5', '6', '7'];

export interface AtlasPage {
  number: number;
  bounds: Bounds;

  /** By name, such as C4. A cell that is far from the mains, or in another district, is absent. */
  cells: Map<string, PrePlannedCell>;
}

/** From north to south, and then from west to east. */
export function paginate(cells: PrePlannedCell[]): AtlasPage[] {
  // The server's cells line up only within one degree of latitude.
  const bands = new Map<number, PrePlannedCell[]>();
  for (const cell of cells) {
    const degree = Math.floor((cell.bounds[1] + cell.bounds[3]) / 2);
    const band = bands.get(degree) ?? [];
    band.push(cell);
    bands.set(degree, band);
  }

  const pages = [...bands.values()].flatMap(pagesOfBand);
  pages.sort((one, other) => other.bounds[3] - one.bounds[3] || one.bounds[0] - other.bounds[0]);
  return pages.map((page, index) => ({ ...page, number: index + 1 }));
}

function pagesOfBand(cells: PrePlannedCell[]): Omit<AtlasPage, 'number'>[] {
  const west = cells.reduce((least, { bounds }) => Math.min(least, bounds[0]), Infinity);
  const north = cells.reduce((most, { bounds }) => Math.max(most, bounds[3]), -Infinity);
  const [left, bottom, right, top] = cells[0]?.bounds ?? [0, 0, 0, 0];
  const pageWidth = (right - left) * columnNames.length;
  const pageHeight = (top - bottom) * rowNames.length;

  const pages = new Map<string, Omit<AtlasPage, 'number'>>();
  for (const cell of cells) {
    const centre = centreOf(cell.bounds);
    const pageWest = west + pageWidth * Math.floor((centre.lon - west) / pageWidth);
    const pageNorth = north - pageHeight * Math.floor((north - centre.lat) / pageHeight);
    const bounds: Bounds = [pageWest, pageNorth - pageHeight, pageWest + pageWidth, pageNorth];
    const page = pages.get(bounds.join()) ?? { bounds, cells: new Map<string, PrePlannedCell>() };
    page.cells.set(cellAt(bounds, centre) ?? '', cell);
    pages.set(bounds.join(), page);
  }

  return [...pages.values()];
}

export function centreOf([west, south, east, north]: Bounds): GeoPoint {
  return { lat: (south + north) / 2, lon: (west + east) / 2 };
}

/** Undefined where the place is off the page. */
export function cellAt([west, south, east, north]: Bounds, { lat, lon }: GeoPoint): string | undefined {
  const column = columnNames[Math.floor((columnNames.length * (lon - west)) / (east - west))];
  const row = rowNames[Math.floor((rowNames.length * (north - lat)) / (north - south))];
  return column && row && column + row;
}

/** Such as 3-C4; undefined where no page has the place. */
export function reference(pages: AtlasPage[], place: GeoPoint): string | undefined {
  // Where two degrees of latitude meet, a page reaches over its neighbour but has no pre-plans there.
  const around = pages.filter(({ bounds }) => cellAt(bounds, place) !== undefined);
  const page = around.find(({ bounds, cells }) => cells.has(cellAt(bounds, place) ?? '')) ?? around[0];
  return page && `${page.number}-${cellAt(page.bounds, place) ?? ''}`;
}

/** With one more cell all round, so that a hydrant just over the edge is seen. */
export function withMargin([west, south, east, north]: Bounds): Bounds {
  const across = (east - west) / columnNames.length;
  const down = (north - south) / rowNames.length;
  return [west - across, south - down, east + across, north + down];
}

/** A ray from a point inside crosses the outline an odd number of times. */
export function isInside(outline: MultiPolygon, { lat, lon }: GeoPoint): boolean {
  const crossings = outline.coordinates.flat().flatMap((ring) => ring.filter(([x = 0, y = 0], index) => {
    const [nextX = x, nextY = y] = ring[index + 1] ?? [];
    return y > lat !== nextY > lat && lon < x + ((nextX - x) * (lat - y)) / (nextY - y);
  }));
  return crossings.length % 2 === 1;
}
