import type { ReportedTest } from '../api/calibration';
import { brief, pressure, unit } from '../text/format';
import { words } from '../text/words';
import { ticks } from './ticks';

const [width, height] = [360, 270];
const plot = { left: 34, right: 346, top: 22, bottom: 236 };

/** More would hide one another, and slow the page. */
const mostDrawn = 1500;

/** Each test's residual pressure against the model's, before the fit and after it. */
export function FitChart({ tests }: { tests: ReportedTest[] }) {
  const say = words().calibration;
  const { perMetric, symbol } = unit('pressure');
  const stride = Math.ceil(tests.length / mostDrawn);
  const drawn = tests.filter(({ verdict }, index) => index % stride === 0 || verdict === 'distrusted');
  const all = drawn.flatMap(({ residual }) => [residual.measuredM, residual.beforeM ?? 0, residual.afterM ?? 0]);
  const marks = ticks(Math.max(1, ...all) * perMetric);
  const share = (shown: number) => Math.max(shown, 0) / Math.max(...marks);
  const x = (shown: number) => plot.left + (plot.right - plot.left) * share(shown);
  const y = (shown: number) => plot.bottom - (plot.bottom - plot.top) * share(shown);

  const dot = (look: string, { hydrantId, residual }: ReportedTest, predictedM: number | null) => predictedM !== null && (
    <circle class={look} cx={x(residual.measuredM * perMetric)} cy={y(predictedM * perMetric)} r="2.6">
      <title>{hydrantId}: {say.against(pressure(residual.measuredM), pressure(predictedM))}</title>
    </circle>
  );
  const lookOf = ({ verdict }: ReportedTest) => (verdict === 'trusted' ? 'dot-fitted' : 'dot-distrusted');

  return (
    <figure class="chart">
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={say.chartNote}>
        {marks.map((value) => (
          <g key={value}>
            <path class="chart-grid" d={`M${plot.left} ${y(value)}H${plot.right}`} />
            <text x={plot.left - 6} y={y(value) + 4} text-anchor="end">{brief(value)}</text>
            <text x={x(value)} y={plot.bottom + 15} text-anchor="middle">{brief(value)}</text>
          </g>
        ))}
        <text x="0" y="10">{say.predicted} ({symbol})</text>
        <text x={width} y={height - 3} text-anchor="end">{say.measured} ({symbol})</text>
        <path class="chart-diagonal" d={`M${plot.left} ${plot.bottom}L${plot.right} ${plot.top}`} />
        {drawn.map((test) => dot('dot-given', test, test.residual.beforeM))}
        {drawn.map((test) => dot(lookOf(test), test, test.residual.afterM))}
      </svg>
      <ul class="key key-dots small">
        <DotKey look="dot-given" text={say.given} />
        <DotKey look="dot-fitted" text={say.calibrated} />
        <DotKey look="dot-distrusted" text={say.verdict.distrusted} />
      </ul>
      <figcaption class="quiet small">{say.chartNote}</figcaption>
    </figure>
  );
}

export function DotKey({ look, text }: { look: string; text: string }) {
  return <li><svg class="mark" viewBox="0 0 12 12" aria-hidden="true"><circle class={look} cx="6" cy="6" r="3" /></svg>{text}</li>;
}
