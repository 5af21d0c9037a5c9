import type { HydrantTest } from '../api/calibration';
import type { Curve } from '../api/resources';
import { brief, count, flow, pressure, unit } from '../text/format';
import { words } from '../text/words';
import { DotKey } from './FitChart';
import { ticks } from './ticks';

const [width, height] = [360, 190];
const plot = { left: 34, right: 338, top: 22, bottom: 156 };

/** A test drawn at another hydrant is not a point of this one's curve, so only its static pressure is. */
function measuredPoints(tests: HydrantTest[]) {
  return tests.flatMap(({ staticM, residualM, flowLpm, flowHydrantId, verdict }) => {
    const look = verdict === 'distrusted' ? 'dot-distrusted' : 'dot-measured';
    const still = staticM === null ? [] : [{ flowLpm: 0, pressureM: staticM, look }];
    return flowHydrantId === null ? [...still, { flowLpm, pressureM: residualM, look }] : still;
  });
}

export function CurveChart({ curve, tests }: { curve: Curve; tests: HydrantTest[] }) {
  const { source: say, calibration } = words();
  const [flowUnit, pressureUnit] = [unit('flow'), unit('pressure')];
  const points = curve.points.flatMap(({ flowLpm, pressureM }) => (pressureM === null ? [] : [{ flowLpm, pressureM }]));
  if (points.length === 0) return <p class="quiet">{words().plan.cutOff}</p>;

  const measured = measuredPoints(tests);
  const all = [...points, ...measured];
  const across = ticks(Math.max(curve.flowLpm, ...all.map((point) => point.flowLpm)) * flowUnit.perMetric);
  const up = ticks(Math.max(1, 1.5 * curve.thresholdM, ...all.map((point) => point.pressureM)) * pressureUnit.perMetric);
  const x = (shown: number) => plot.left + ((plot.right - plot.left) * shown) / Math.max(...across);
  const y = (shown: number) => plot.bottom - ((plot.bottom - plot.top) * shown) / Math.max(...up);
  const thresholdY = y(curve.thresholdM * pressureUnit.perMetric);
  const has = (look: string) => measured.some((point) => point.look === look);

  return (
    <figure class="chart">
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={points.map((point) => `${flow(point.flowLpm)}: ${pressure(point.pressureM)}`).join(', ')}>
        {up.map((value) => (
          <g key={value}>
            <path class="chart-grid" d={`M${plot.left} ${y(value)}H${plot.right}`} />
            <text x={plot.left - 6} y={y(value) + 4} text-anchor="end">{brief(value)}</text>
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
        {measured.map(({ flowLpm, pressureM, look }, index) => (
          <circle key={index} class={look} cx={x(flowLpm * flowUnit.perMetric)} cy={y(pressureM * pressureUnit.perMetric)} r="4" />
        ))}
      </svg>
      <ul class="key key-dots small">
        {has('dot-measured') && <DotKey look="dot-measured" text={calibration.measured} />}
        {has('dot-distrusted') && <DotKey look="dot-distrusted" text={calibration.verdict.distrusted} />}
      </ul>
      <figcaption class="quiet small">{say.curveNote} {measured.length > 0 && calibration.curveNote}</figcaption>
    </figure>
  );
}
