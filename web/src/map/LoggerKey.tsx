import { brief, unit } from '../text/format';
import { loggerWords } from '../text/loggers';
import { bandsOf, unknownDot, type Dot, type Measure } from './loggers';
import { colours } from './marks';

function Row({ dot: { colour, radius }, text }: { dot: Dot; text: string }) {
  return (
    <li>
      <svg class="mark" viewBox="-14 -14 28 28" aria-hidden="true"><circle r={radius} fill={colour} stroke={colours.ink} /></svg>
      {text}
    </li>
  );
}

export function LoggerKey({ measure }: { measure: Measure }) {
  const say = loggerWords();
  const { perMetric, symbol } = unit('pressure');
  const bands = bandsOf(measure);
  const limit = (metres = 0) => `${brief(metres * perMetric)} ${symbol}`;
  return (
    <ul class="key">
      <li><b>{say.measures[measure]}</b></li>
      {bands.map((band, index) => (
        <Row key={band.colour} dot={band} text={Number.isFinite(band.fromM) ? `≥ ${limit(band.fromM)}` : `< ${limit(bands[index - 1]?.fromM)}`} />
      ))}
      {measure === 'dailySwingM' && <Row dot={unknownDot} text={say.noWholeDay} />}
    </ul>
  );
}
