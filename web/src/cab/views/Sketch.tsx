import { useMemo } from 'preact/hooks';
import type { GeoPoint } from '../../api/messages';
import { unit } from '../../text/format';
import { iconPaths, type IconName } from '../../views/Icon';
import { position } from '../device';
import { destination, type Order } from '../orders';
import { frameAround, isInside, type Frame, type Point } from '../plane';
import { placeNames } from '../streetNames';
import { cabWords } from '../words';

export interface Streets {
  ways: { kind: 'road' | 'path' | 'motorway' | 'railway' | 'water'; name: string | null; points: GeoPoint[] }[];
  credit: string | null;
}

const [width, height] = [360, 230];
const drawingOrder = ['water', 'railway', 'path', 'road', 'motorway'] as const;

const line = (points: Point[]) => `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;

/** The fire, the truck's place and the hose between, with north up. It is plain SVG, and so needs no signal. */
export function Sketch({ order, streets }: { order: Order; streets: Streets | null }) {
  const target = destination(order);
  const source = order.assignment ?? order.relay?.of;
  const route = source?.route ?? (source ? [source.location, order.fire] : []);
  const frame = frameAround([target, order.fire, ...route], width, height);
  const [fire, place] = [frame.project(order.fire), frame.project(target)];
  const own = position.value && frame.project(position.value);
  const hose = route.map(frame.project);

  const ground = useMemo(
    () => <Ground frame={frame} streets={streets} marks={[place, fire]} />,
    [streets, order.incidentId, order.version],
  );
  return (
    <svg class="sketch" viewBox={`0 0 ${width} ${height}`} role="img" aria-label={cabWords().sketch}>
      {ground}
      {source && <path class={source.route ? 'hose-laid' : 'hose-guessed'} d={line(hose)} />}
      {order.relay && <Mark at={frame.project(order.relay.of.location)} look="other" icon="drop" />}
      <Mark at={fire} look="fire" icon="fire" />
      {source && <Mark at={place} look="place" icon={order.relay ? 'truck' : 'drop'} />}
      {own && isInside(frame, own) && <circle class="own" cx={own.x} cy={own.y} r="7" />}
      <Scale frame={frame} />
      <text class="credit" x={width - 4} y={height - 5}>{streets?.credit}</text>
    </svg>
  );
}

function Ground({ frame, streets, marks }: { frame: Frame; streets: Streets | null; marks: [Point, Point] }) {
  const ways = streets?.ways.map((way) => ({ ...way, points: way.points.map(frame.project) })) ?? [];
  const pathOf = (kind: string) => ways.flatMap((way) => (way.kind === kind ? line(way.points) : [])).join('');
  return (
    <>
      <path class="casing" d={pathOf('road')} />
      {drawingOrder.map((kind) => <path key={kind} class={kind} d={pathOf(kind)} />)}
      {placeNames(frame, ways, marks).map(({ text, x, y, degrees }) => (
        <text key={text} class="street-name" dy="-9" transform={`translate(${x} ${y}) rotate(${degrees})`}>{text}</text>
      ))}
    </>
  );
}

function Mark({ at, look, icon }: { at: Point; look: string; icon: IconName }) {
  return (
    <g class={`mark-${look}`} transform={`translate(${at.x} ${at.y})`}>
      <circle r="15" />
      <path d={iconPaths[icon]} transform="scale(0.8) translate(-12 -12)" />
    </g>
  );
}

function Scale({ frame }: { frame: Frame }) {
  const { perMetric, symbol } = unit('distance');
  const pixelsPerUnit = frame.pixelsPerMetre / perMetric;
  const round = [20, 50, 100, 200, 500, 1000, 2000, 5000].findLast((step) => step * pixelsPerUnit <= 110) ?? 10;
  return (
    <g class="scale">
      <path d={`M8 ${height - 12}v5h${round * pixelsPerUnit}v-5`} />
      <text x="13" y={height - 12}>{round} {symbol}</text>
      <text x="8" y="18">↑ N</text>
    </g>
  );
}
