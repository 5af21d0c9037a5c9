import { signal } from '@preact/signals';
import { useMemo, useState } from 'preact/hooks';
import { ask } from '../api/client';
import type { Logger } from '../api/loggers';
import { LoggerKey } from '../map/LoggerKey';
import { loggerLayer, measures, reading, type Measure } from '../map/loggers';
import { useScene } from '../map/scene';
import { changes } from '../state/live';
import { pressureUnit } from '../state/preferences';
import { useAnswer } from '../state/useAnswer';
import { date } from '../text/format';
import { loggerWords } from '../text/loggers';
import { words } from '../text/words';
import { Choice } from './Choice';
import { Pending, SourceLink, Title } from './parts';

const measure = signal<Measure>('meanM');
const rowsAtOnce = 100;

export function PressuresView() {
  const say = loggerWords();
  const answer = useAnswer(() => ask<Logger[]>('logged-pressures'), [changes.catalog.value]);
  const loggers = answer.value ?? [];
  const layer = useMemo(() => loggerLayer(loggers, measure.value), [answer.value, measure.value, pressureUnit.value]);
  useScene({ focus: 'all', loggers: loggers.length > 0 ? layer : undefined });

  const instants = loggers.flatMap(({ from, until }) => [from, until]).sort();
  const [first, last] = [instants[0], instants.at(-1)];
  return (
    <>
      <div>
        <Title>{say.title}</Title>
        <p class="quiet small">{say.lead}</p>
        {first && last && <p class="quiet small">{say.period(date(first), date(last))}</p>}
      </div>
      <Pending answer={answer} />
      {answer.value?.length === 0 && <p class="empty quiet">{say.none} <code>hydrant-dispatch import pressures</code></p>}
      {loggers.length > 0 && (
        <>
          <Choice name={say.show} signal={measure} options={measures.map((name) => [name, say.measures[name]])} />
          <div class="panel-key small"><LoggerKey measure={measure.value} /></div>
          <LoggerTable loggers={loggers} by={measure.value} />
        </>
      )}
    </>
  );
}

/** What needs a look comes first: the highest mean, the lowest low, or the widest swing. */
function LoggerTable({ loggers, by }: { loggers: Logger[]; by: Measure }) {
  const say = loggerWords();
  const [shown, setShown] = useState(rowsAtOnce);
  const sign = by === 'lowestM' ? 1 : -1;
  const sorted = [...loggers].sort((one, other) => sign * ((one[by] ?? 0) - (other[by] ?? 0)));
  const more = Math.min(loggers.length - shown, rowsAtOnce);
  return (
    <div>
      <table class="table">
        <thead>
          <tr>
            <th scope="col">{say.logger}</th>
            {measures.map((name) => <th key={name} scope="col">{say.measures[name]} ({pressureUnit.value})</th>)}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, shown).map((logger, index) => (
            <tr key={index}>
              <th scope="row">
                {logger.hydrantId === null ? <span class="id">{logger.site}</span> : <SourceLink id={logger.hydrantId} />}
                {!logger.location && <span class="quiet small"> {say.offMap}</span>}
              </th>
              {measures.map((name) => <td key={name}>{reading(logger, name)}</td>)}
            </tr>
          ))}
        </tbody>
      </table>
      {more > 0 && <button type="button" class="show-more" onClick={() => setShown(shown + more)}>{words().plan.showAll(more)}</button>}
    </div>
  );
}
