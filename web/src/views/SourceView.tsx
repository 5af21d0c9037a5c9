import type { ComponentChildren } from 'preact';
import type { HydrantTest } from '../api/calibration';
import { ask, find, path } from '../api/client';
import type { Curve, Rating, SourceDetail } from '../api/resources';
import { Mark } from '../map/Legend';
import { scene, useScene, type Line, type Pin } from '../map/scene';
import { changes, me, openIncidents } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { diameter, pressure, volume } from '../text/format';
import { outageWords } from '../text/outages';
import { availableFlow } from '../text/sentences';
import { words } from '../text/words';
import { CurveChart } from './CurveChart';
import { FlowTests } from './FlowTests';
import { SourceWithAddress } from './lists';
import { Facts, Note, Pending, ServiceBadge, Title } from './parts';
import { Changes, StatusSwitch } from './StatusSwitch';

export function SourceView({ id }: { id: string }) {
  const { source: say, kind } = words();
  const causes = [changes.status.value, changes.catalog.value];
  const answer = useAnswer(() => ask<SourceDetail>(path`sources/${id}`), [...causes, changes.nightly.value]);
  const curve = useAnswer(() => find<Curve>(path`sources/${id}/curve`), causes);
  const tests = useAnswer(() => find<HydrantTest[]>(path`sources/${id}/tests`), [changes.catalog.value]).value ?? [];
  const { source, rating, badPartners = [], history = [] } = answer.value ?? {};
  const crews = crewsOn(id);
  const isCutOff = curve.value?.cutOff === true;

  // Nothing says "in service", or quotes a flow, before it is known that water reaches it.
  const isSupplyKnown = curve.value !== undefined || curve.error !== undefined;

  useScene({
    layer: scene.peek().layer,
    ...(source && {
      focus: { name: `source ${id}`, places: [source.location] },
      pins: [
        { at: source.location, look: 'chosen', title: id, note: source.address ?? undefined, sourceId: id },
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
          {source?.inService === false && <ServiceBadge usable={false}>{say.out}</ServiceBadge>}
          {source?.inService && isSupplyKnown && (
            <ServiceBadge usable={!isCutOff}>{isCutOff ? words().plan.cutOff : say.inService}</ServiceBadge>
          )}
        </div>
        {source && <p class="quiet small id">{[kind[source.kind], source.address].filter(Boolean).join(' · ')}</p>}
      </div>
      <Pending answer={answer} />
      {source && (
        <>
          {isCutOff && <Note>{outageWords().isCutOff} <a href={links.outages}>{outageWords().seeAll}</a></Note>}
          {source.placed && <Note>{say.placed}</Note>}
          {source.kind === 'hydrant' && source.network === null && <Note>{say.noModel}</Note>}
          <Facts rows={[
            ...crews.map(({ incidentId, truckId }): [string, ComponentChildren] => [
              say.heldBy,
              <><a class="id" href={links.incident(incidentId)}>{incidentId}</a>{truckId && ` · ${truckId}`}</>,
            ]),
            [say.main, source.network !== null && source.pipeId !== null ? <a class="id" href={links.pipe(source.network, source.pipeId)}>{source.pipeId}</a> : null],
            [say.diameter, source.diameterMm === null ? null : diameter(source.diameterMm)],
            [say.volume, source.volumeM3 === null ? null : volume(source.volumeM3)],
          ]} />
          <StatusSwitch
            key={source.inService}
            action={source.inService ? say.takeOut : say.putBack}
            route={path`sources/${id}/status`}
            change={{ inService: !source.inService }}
          >
            {source.inService && crews.map((crew, index) => <Note key={index}>{crewWarning(crew)}</Note>)}
          </StatusSwitch>
          <Changes history={history} usable={say.inService} unusable={say.out} />
          {source.network !== null && isSupplyKnown && !isCutOff && (
            <section>
              <h2>{say.rating}</h2>
              {rating ? <Ratings rating={rating} today={curve.value} /> : <p class="quiet">{say.unrated}</p>}
            </section>
          )}
          {badPartners.length > 0 && (
            <section>
              <h2 class="spread">{say.partners}<small>{say.together}</small></h2>
              <ul class="rows">
                {badPartners.map(({ hydrantId, address, pressureM }) => (
                  <li key={hydrantId} class="spread">
                    <SourceWithAddress id={hydrantId} address={address} />
                    {pressureOrCutOff(pressureM)}
                  </li>
                ))}
              </ul>
            </section>
          )}
          {source.network !== null && curve.value !== null && !isCutOff && (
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

interface Crew {
  incidentId: string;
  truckId: string | null;
  taken?: boolean;
}

function crewsOn(sourceId: string): Crew[] {
  return (openIncidents.value ?? []).flatMap(({ id: incidentId, plan }) => {
    const orders = plan.assignments.filter((order) => order.hydrantId === sourceId);
    return orders.map(({ truckId, taken }) => ({ incidentId, truckId, taken }));
  });
}

function crewWarning({ incidentId, truckId, taken }: Crew): string {
  const say = outageWords();
  return taken ? say.crewOnIt(truckId, incidentId) : say.crewSent(truckId, incidentId);
}

/** By as much as the nightly run would call worse, in either direction. */
function differs(oneLpm: number, otherLpm: number): boolean {
  return Math.abs(oneLpm - otherLpm) > Math.max(0.1 * Math.max(oneLpm, otherLpm), 50);
}

/** A model's pressure under zero means only that the flow cannot be had. */
const pressureOrCutOff = (metres: number | null) =>
  (metres === null ? words().plan.cutOff : pressure(Math.max(metres, 0)));

function Ratings({ rating, today }: { rating: Rating; today?: Curve | null }) {
  const { source: say, nightly } = words();
  const verdict = `${nightly.verdict[rating.article3Verdict]} (${say.clause(rating.article3Clause)})`;
  return (
    <>
      {rating.stale && <Note>{nightly.staleNote}</Note>}
      {today && differs(today.availableFlowLpm, rating.availableFlowLpm) && (
        <Note>{outageWords().today(availableFlow(today))}</Note>
      )}
      <Facts rows={[
        [say.available, <b>{availableFlow(rating)}</b>],
        [say.static, pressureOrCutOff(rating.staticPressureM)],
        [say.residual(rating.flowLpm), pressureOrCutOff(rating.residualPressureM)],
        [say.residualLow, rating.residualPressureLowM === null ? null : pressureOrCutOff(rating.residualPressureLowM)],
        [nightly.layers.classes, <><Mark name={rating.nfpaClass} />{rating.nfpaClass}</>],
        [nightly.layers.verdicts, me.value?.article3 ? <><Mark name={rating.article3Verdict} />{verdict}</> : null],
      ]} />
    </>
  );
}
