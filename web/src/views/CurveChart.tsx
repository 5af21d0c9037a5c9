import type { Curve } from '../api/resources';
import { count, flow, pressure, unit } from '../text/format';
import { words } from '../text/words';

const [width, height] = [360, 190];
const plot = { left: 34, right: 338, top: 22, bottom: 156 };

/** Round values from 0 to just past `most`. */
function ticks(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const step = power * ([1, 2, 5].find((factor) => 5 * factor * power >= most) ?? 10);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);
}

export function CurveChart({ curve }: { curve: Curve }) {
  const say = words().source;
  const [flowUnit, pressureUnit] = [unit('flow'), unit('pressure')];
  const points = curve.points.flatMap(({ flowLpm, pressureM }) => (pressureM === null ? [] : [{ flowLpm, pressureM }]));
  if (points.length === 0) return <p class="quiet">{words().plan.cutOff}</p>;

  const across = ticks(Math.max(curve.flowLpm, ...points.map((point) => point.flowLpm)) * flowUnit.perMetric);
  const up = ticks(Math.max(1, 1.5 * curve.thresholdM, ...points.map((point) => point.pressureM)) * pressureUnit.perMetric);
  const x = (shown: number) => plot.left + ((plot.right - plot.left) * shown) / Math.max(...across);
  const y = (shown: number) => plot.bottom - ((plot.bottom - plot.top) * shown) / Math.max(...up);
  const thresholdY = y(curve.thresholdM * pressureUnit.perMetric);

  return (
    <figure class="chart">
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={points.map((point) => `${flow(point.flowLpm)}: ${pressure(point.pressureM)}`).join(', ')}>
        {up.map((value) => (
          <g key={value}>
            <path class="chart-grid" d={`M${plot.left} ${y(value)}H${plot.right}`} />
            <text x={plot.left - 6} y={y(value) + 4} text-anchor="end">{count(value)}</text>
          </g>
        ))}
        {across.map((value) => <text key={value} x={x(value)} y={plot.bottom + 15} text-anchor="middle">{count(value)}</text>)}
        <text x={plot.left - 6} y="10" text-anchor="end">{pressureUnit.symbol}</text>
        <text x={width} y={height - 3} text-anchor="end">{flowUnit.symbol}</text>
        <path class="chart-limit" d={`M${plot.left} ${thresholdY}H${plot.right}`} />
        <text class="chart-limit" x={plot.left + 4} y={thresholdY - 5}>{say.threshold} {pressure(curve.thresholdM)}</text>

        {/* An inner drawing, to cut the curve off at zero. */}
        <svg width={width} height={plot.bottom}>
          <polyline class="chart-line" points={points.map((point) => `${x(point.flowLpm * flowUnit.perMetric)},${y(point.pressureM * pressureUnit.perMetric)}`).join(' ')} />
        </svg>
      </svg>
      <figcaption class="quiet small">{say.curveNote}</figcaption>
    </figure>
  );
}
