import type { ComponentChildren } from 'preact';
import { brief, flow, unit } from '../text/format';
import { words } from '../text/words';
import { LoggerKey } from './LoggerKey';
import { dropBands, isPattern, shapes, strokes, trustBands, type Shape, type ShapeName, type Stroke } from './marks';
import { scene, type Layer } from './scene';

const gallonL = 3.785412;

export function Mark({ name }: { name: ShapeName }) {
  const { path, fill, stroke, detail }: Shape = shapes[name];
  return (
    <svg class="mark" viewBox="0 0 16 16" stroke={stroke} stroke-width="1.4" stroke-linejoin="round" aria-hidden="true">
      <path d={path} fill={fill} stroke={isPattern(name) ? 'none' : undefined} />
      <path d={detail} fill="none" />
    </svg>
  );
}

function Swatch({ stroke: { colour, width, dash } }: { stroke: Stroke }) {
  return (
    <svg class="mark" viewBox="0 0 18 18" aria-hidden="true">
      <path d="M0 9h18" stroke={colour} stroke-width={width} stroke-dasharray={dash?.map((length) => length * width).join(' ')} />
    </svg>
  );
}

const markRow = (name: ShapeName, text: ComponentChildren) => <li><Mark name={name} />{text}</li>;
const strokeRow = (stroke: Stroke, text: ComponentChildren) => <li><Swatch stroke={stroke} />{text}</li>;
const namesOf = <T extends object>(table: T) => Object.keys(table) as (keyof T)[];

/** The key to one layer. */
export function LayerKey({ layer }: { layer: Layer }) {
  const { nightly: say, calibration } = words();
  const rows = {
    classes: () => [
      ...([['AA', 1500], ['A', 1000], ['B', 500]] as const).map(([name, gpm]) => markRow(name, `${name}: ≥ ${flow(gpm * gallonL)}`)),
      markRow('C', `C: < ${flow(500 * gallonL)}`),
    ],
    verdicts: () => namesOf(say.verdict).map((name) => markRow(name, say.verdict[name])),
    pairs: () => [strokeRow(strokes.pair, say.layers.pairs)],
    cells: () => namesOf(say.cells).map((name) => markRow(name, `${say.cells[name]}: ${say.cellMeaning[name]}`)),
    findings: () => namesOf(say.findings).map((name) => strokeRow(strokes[name], say.findings[name])),
    trust: () => trustBands.map((band) => strokeRow(band, calibration.trust[band.name])),
  };
  return <ul class="key">{rows[layer]()}</ul>;
}

export function Legend() {
  const { map: say, kind, link, source, plan, nightly } = words();
  const { lines = [], drop, layer, loggers } = scene.value;
  const has = (stroke: string) => lines.some((line) => line.stroke === stroke);
  const { perMetric, symbol } = unit('pressure');
  return (
    <div class="legend">
      {layer && <LayerKey layer={layer} />}
      {loggers && <LoggerKey measure={loggers.measure} />}
      {drop?.features.some((main) => dropBands.some((band) => main.properties.dropM >= band.fromM)) && (
        <ul class="key key-row">
          <li>{say.drop}</li>
          {dropBands.map((band) => strokeRow({ ...band, width: band.width * 0.7 }, `${brief(band.fromM * perMetric, 2)}+ ${symbol}`))}
        </ul>
      )}
      <details>
        <summary>{say.legend}</summary>
        <ul class="key">
          {has('hose') && strokeRow(strokes.hose, say.hose)}
          {has('route') && strokeRow(strokes.route, say.route)}
          {has('pair') && strokeRow(strokes.pair, source.partners)}
          {namesOf(kind).map((name) => markRow(name, kind[name]))}
          {markRow('out', source.out)}
          {markRow('cut-off', plan.cutOff)}
          {markRow('valve', link.valve)}
          {markRow('shut', say.shut)}
          {markRow('pump', link.pump)}
          {strokeRow(strokes.closed, say.closed)}
          {strokeRow(strokes.border, nightly.district)}
        </ul>
      </details>
    </div>
  );
}
