import type { HydrantTest } from '../api/calibration';
import { ask, find, path } from '../api/client';
import type { Curve, Rating, SourceDetail } from '../api/resources';
import { Mark } from '../map/Legend';
import { scene, useScene, type Line, type Pin } from '../map/scene';
import { changes, openIncidents } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { diameter, pressure, volume } from '../text/format';
import { availableFlow } from '../text/sentences';
import { words } from '../text/words';
import { CurveChart } from './CurveChart';
import { FlowTests } from './FlowTests';
import { Facts, Note, Pending, ServiceBadge, SourceLink, Title } from './parts';
import { Changes, StatusSwitch } from './StatusSwitch';

export function SourceView({ id }: { id: string }) {
  const { source: say, kind } = words();
  const causes = [changes.status.value, changes.catalog.value];
  const answer = useAnswer(() => ask<SourceDetail>(path`sources/${id}`), [...causes, changes.nightly.value]);
  const curve = useAnswer(() => find<Curve>(path`sources/${id}/curve`), causes);
  const tests = useAnswer(() => find<HydrantTest[]>(path`sources/${id}/tests`), [changes.catalog.value]).value ?? [];
  const { source, rating, badPartners = [], history = [] } = answer.value ?? {};
  const holder = openIncidents.value?.find(({ plan }) => plan.assignments.some((order) => order.hydrantId === id));
  const truck = holder?.plan.assignments.find((order) => order.hydrantId === id)?.truckId;

  useScene({
    layer: scene.peek().layer,
    ...(source && {
      focus: { name: `source ${id}`, places: [source.location] },
      pins: [
        { at: source.location, look: 'chosen', title: id, sourceId: id },
        ...badPartners.map(({ location, hydrantId }): Pin => ({ at: location, look: 'refused', title: hydrantId, sourceId: hydrantId })),
      ],
      lines: badPartners.map(({ location }): Line => ({ stroke: 'pair', ends: [source.location, location] })),
    }),
  });

  return (
    <>
      <div>
        <div class="spread">
          <Title><span class="id">{id}</span></Title>
          {source && <ServiceBadge usable={source.inService}>{source.inService ? say.inService : say.out}</ServiceBadge>}
        </div>
        {source && <p class="quiet small id">{[kind[source.kind], source.address].filter(Boolean).join(' · ')}</p>}
      </div>
      <Pending answer={answer} />
      {source && (
        <>
          {source.placed && <Note>{say.placed}</Note>}
          {source.kind === 'hydrant' && source.network === null && <Note>{say.noModel}</Note>}
          <Facts rows={[
            [say.heldBy, holder ? <><a class="id" href={links.incident(holder.id)}>{holder.id}</a>{truck && ` · ${truck}`}</> : null],
            [say.main, source.network !== null && source.pipeId !== null ? <a class="id" href={links.pipe(source.network, source.pipeId)}>{source.pipeId}</a> : null],
            [say.diameter, source.diameterMm === null ? null : diameter(source.diameterMm)],
            [say.volume, source.volumeM3 === null ? null : volume(source.volumeM3)],
          ]} />
          <StatusSwitch key={source.inService} action={source.inService ? say.takeOut : say.putBack} route={path`sources/${id}/status`} change={{ inService: !source.inService }} />
          <Changes history={history} usable={say.inService} unusable={say.out} />
          {source.network !== null && <section><h2>{say.rating}</h2>{rating ? <Ratings rating={rating} /> : <p class="quiet">{say.unrated}</p>}</section>}
          {badPartners.length > 0 && (
            <section>
              <h2 class="spread">{say.partners}<small>{say.together}</small></h2>
              <ul class="rows">
                {badPartners.map(({ hydrantId, pressureM }) => <li key={hydrantId} class="spread"><SourceLink id={hydrantId} />{pressureOrCutOff(pressureM)}</li>)}
              </ul>
            </section>
          )}
          {source.network !== null && curve.value !== null && (
            <section>
              <h2>{say.curve}</h2>
              <Pending answer={curve} />
              {curve.value && <CurveChart curve={curve.value} tests={tests} />}
            </section>
          )}
          {tests.length > 0 && <FlowTests tests={tests} />}
        </>
      )}
    </>
  );
}

const pressureOrCutOff = (metres: number | null) => (metres === null ? words().plan.cutOff : pressure(metres));

function Ratings({ rating }: { rating: Rating }) {
  const { source: say, nightly } = words();
  return (
    <>
      {rating.stale && <Note>{nightly.staleNote}</Note>}
      <Facts rows={[
        [say.available, <b>{availableFlow(rating)}</b>],
        [say.static, pressureOrCutOff(rating.staticPressureM)],
        [say.residual(rating.flowLpm), pressureOrCutOff(rating.residualPressureM)],
        [say.residualLow, rating.residualPressureLowM === null ? null : pressure(Math.max(rating.residualPressureLowM, 0))],
        [nightly.layers.classes, <><Mark name={rating.nfpaClass} />{rating.nfpaClass}</>],
        [nightly.layers.verdicts, <><Mark name={rating.article3Verdict} />{nightly.verdict[rating.article3Verdict]} ({say.clause(rating.article3Clause)})</>],
      ]} />
    </>
  );
}
