import type { Assignment } from '../api/messages';
import type { NearestSource, WhatIf } from '../api/resources';
import { pressure } from '../text/format';
import { supplyText } from '../text/sentences';
import { words } from '../text/words';
import { Badge, Note, SourceLink } from './parts';
import { Gauge } from './PlanView';

/** The plan beside what the nearest sources would have done. */
export function Comparison({ trial: { plan, nearest } }: { trial: WhatIf }) {
  const { whatIf: say, plan: planWords, kind } = words();
  const { thresholdM } = plan.basis;
  const fullM = Math.max(4 * thresholdM, ...[...plan.assignments, ...nearest.sources].map((source) => 1.1 * (source.pressureM ?? 0)));
  const [status, verdict] = nearest.holds === null ? (['unverified', say.unknown] as const) : nearest.holds ? (['complete', say.hold] as const) : (['none', say.fail] as const);
  if (plan.assignments.length + nearest.sources.length === 0) return null;

  const row = (source: Omit<NearestSource, 'holds'> & Pick<Assignment, 'pressureLowM'>, text: string, isLow = false) => (
    <li key={source.hydrantId}>
      <p class="spread"><SourceLink id={source.hydrantId} /><b class={isLow ? 'lacking' : ''}>{text}</b></p>
      {source.pressureM !== null && <Gauge pressureM={source.pressureM} lowM={source.pressureLowM} thresholdM={thresholdM} fullM={fullM} />}
      <p class="spread small"><span class="quiet">{say.away(source.distanceToFireM)}</span>{isLow && <b class="lacking">{say.tooLow}</b>}</p>
    </li>
  );
  const nearestText = ({ pressureM, holds, kind: sort }: NearestSource) =>
    pressureM !== null ? pressure(pressureM) : sort !== 'hydrant' ? kind[sort] : holds === false ? planWords.cutOff : planWords.unchecked;

  return (
    <>
      <div class="comparison">
        <section>
          <h2>{say.checked}</h2>
          <Badge status={plan.status} />
          <ul class="rows">{plan.assignments.map((order) => row(order, supplyText(order)))}</ul>
        </section>
        <section>
          <h2>{say.nearest}</h2>
          <Badge status={status}>{verdict}</Badge>
          <ul class="rows">{nearest.sources.map((source) => row(source, nearestText(source), source.holds === false))}</ul>
        </section>
      </div>
      {nearest.harmed.map(({ hydrantId }) => <Note key={hydrantId}>{say.harms(hydrantId)}</Note>)}
    </>
  );
}
