// The sheet's maps: a picture, with what must be legible on paper drawn over it as text.
import type { ComponentChildren } from 'preact';
import type { GeoPoint } from '../../api/messages';
import type { Bounds, Source } from '../../api/resources';
import { placeLabels, type Box } from '../../map/labels';
import type { Picture } from '../../map/pictures';
import { centreOf, columnNames, rowNames, withMargin, type AtlasPage } from './atlas';

export const overviewSize = { width: 700, height: 400 };

/** A cell is 50 pixels, and a page has a margin of one. */
export const pageSize = { width: 50 * (columnNames.length + 2), height: 50 * (rowNames.length + 2) };

type Size = typeof pageSize;

const labelHeight = 12;

/** The strips along the top and the left in which the columns and rows are named. */
const headings: Box[] = [
  { x: 0, y: 0, width: pageSize.width, height: 16 },
  { x: 0, y: 0, width: 16, height: pageSize.height },
];

/** Over a district, latitude is as good as evenly spaced. */
function pointIn([west, south, east, north]: Bounds, { width, height }: Size, { lat, lon }: GeoPoint) {
  return { x: (width * (lon - west)) / (east - west), y: (height * (north - lat)) / (north - south) };
}

function boxIn(shown: Bounds, size: Size, [west, south, east, north]: Bounds): Box {
  const corner = pointIn(shown, size, { lat: north, lon: west });
  const opposite = pointIn(shown, size, { lat: south, lon: east });
  return { ...corner, width: opposite.x - corner.x, height: opposite.y - corner.y };
}

interface FrameProps {
  picture?: Picture;
  size: Size;
  name: string;
  children: ComponentChildren;
}

function Frame({ picture, size: { width, height }, name, children }: FrameProps) {
  return (
    <div class="sheet-frame">
      {picture && <img src={picture.url} alt="" />}
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={name}>{children}</svg>
      <small>{picture?.credits.join(' · ')}</small>
    </div>
  );
}

/** The whole district, with the frame and number of each page. */
export function Overview({ picture, pages, name }: { picture?: Picture; pages: AtlasPage[]; name: string }) {
  return (
    <Frame picture={picture} size={overviewSize} name={name}>
      {picture && pages.map(({ number, bounds }) => {
        const box = boxIn(picture.bounds, overviewSize, bounds);
        const centre = pointIn(picture.bounds, overviewSize, centreOf(bounds));
        return (
          <g key={number}>
            <rect class="atlas-edge" {...box} />
            <text class="atlas-name" {...centre} font-size={Math.min(16, box.width / 2.2)}>{number}</text>
          </g>
        );
      })}
    </Frame>
  );
}

interface PageMapProps {
  page: AtlasPage;
  picture?: Picture;
  sources: Source[];
  name: string;
}

/** Every source is named, however crowded: one with no name would be of no use on paper. */
export function PageMap({ page, picture, sources, name }: PageMapProps) {
  const shown = picture?.bounds ?? withMargin(page.bounds);
  const grid = boxIn(shown, pageSize, page.bounds);
  const across = (columns: number) => grid.x + (grid.width * columns) / columnNames.length;
  const down = (rows: number) => grid.y + (grid.height * rows) / rowNames.length;
  const lines = [
    ...columnNames.map((_, index) => `M${across(index)} ${grid.y}v${grid.height}`),
    ...rowNames.map((_, index) => `M${grid.x} ${down(index)}h${grid.width}`),
  ];

  const marks = sources
    .map(({ id, location }) => ({ id, ...pointIn(shown, pageSize, location) }))
    .filter(({ x, y }) => x >= 0 && y >= 0 && x <= pageSize.width && y <= pageSize.height);
  const sizes = marks.map(({ id }) => ({ width: widthOf(id), height: labelHeight, essential: true }));
  const offsets = placeLabels(marks, sizes, { ...pageSize, markRadius: 4, controls: headings });

  return (
    <Frame picture={picture} size={pageSize} name={name}>
      <path class="atlas-grid" d={lines.join('')} />
      <rect class="atlas-edge" {...grid} />
      {columnNames.map((text, index) => (
        <text key={text} class="atlas-name" x={across(index + 0.5)} y="9">{text}</text>
      ))}
      {rowNames.map((text, index) => <text key={text} class="atlas-name" x="9" y={down(index + 0.5)}>{text}</text>)}
      {marks.map(({ id, x, y }, index) => {
        const offset = offsets[index] ?? { x: 0, y: 0 };
        return (
          <g key={id}>
            {!picture && <circle cx={x} cy={y} r="3" />}
            <text class="atlas-id" x={x + offset.x} y={y + offset.y + labelHeight / 2}>{id}</text>
          </g>
        );
      })}
    </Frame>
  );
}

/** A Japanese character is as wide as it is tall, and a Latin one a little over half that. */
function widthOf(id: string): number {
  return Array.from(id).reduce((width, character) => width + (character > '\u2e7f' ? 11 : 6.5), 0);
}
