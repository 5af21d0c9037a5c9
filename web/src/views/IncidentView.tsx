import { ask, path } from '../api/client';
import { orderKey } from '../api/messages';
import type { IncidentDetail, PressureDrop, Version } from '../api/resources';
import { planScene } from '../map/planScene';
import { useScene } from '../map/scene';
import { changes, openIncidents, refreshes } from '../state/live';
import { useAnswer } from '../state/useAnswer';
import { time } from '../text/format';
import { supplyText, warningText, whySkipped } from '../text/sentences';
import { words } from '../text/words';
import { BlockedSources, IncidentActions } from './desk/IncidentActions';
import { PastActions } from './desk/PastActions';
import { Particulars } from './IncidentList';
import { Badge, Pending, Title } from './parts';
import { Basis, Orders, Refusals, Verdict, Warnings, warningsOf } from './PlanView';

export function IncidentView({ id }: { id: string }) {
  const open = openIncidents.value ?? [];
  const live = open.find((incident) => incident.id === id);
  const causes = [live?.plan.version, changes.catalog.value];
  const detail = useAnswer(() => ask<IncidentDetail>(path`incidents/${id}`), [...causes, refreshes.value]);
  const drop = useAnswer(() => ask<PressureDrop>(path`incidents/${id}/pressure-drop`), [...causes, changes.status.value, open.length]);

  // The open list is the first to hear of a new plan, and needs no request.
  const incident = live ?? detail.value;
  const place = (incident?.report ?? detail.value?.versions.findLast((version) => version.report)?.report)?.location;
  useScene(
    incident && place
      ? { ...planScene(`${id} ${incident.plan.version}`, { at: place, look: live ? 'fire' : 'trial' }, incident.plan, live?.report?.trucks ?? []), drop: live && drop.value }
      : {},
  );

  return (
    <>
      <div>
        <Title><span class="id">{id}</span></Title>
        {incident && <Particulars incident={incident} />}
      </div>
      {incident && (
        <>
          <Verdict plan={incident.plan} />
          <Warnings plan={incident.plan} />
          <Orders plan={incident.plan} />
          {live && <BlockedSources incidentId={id} sourceIds={detail.value?.blockedSourceIds ?? []} />}
          <Refusals plan={incident.plan} />
          <Basis plan={incident.plan} />
        </>
      )}
      <Pending answer={detail} />
      {detail.value && <PastActions actions={detail.value.actions} />}
      {detail.value && <History versions={detail.value.versions} />}
      {live && <IncidentActions incident={live} />}
    </>
  );
}

function History({ versions }: { versions: Version[] }) {
  const { incidents: say, plan: planWords } = words();
  return (
    <section>
      <h2>{say.history}</h2>
      <ol class="history">
        {versions.map(({ cause, plan }, index) => {
          const before = (truck: string | null) => versions[index - 1]?.plan.assignments.find((order) => truck !== null && order.truckId === truck)?.hydrantId;
          return (
            <li key={plan.version}>
              <details>
                <summary>
                  <span><b>{say.cause[cause]}</b><span class="quiet small">{say.version(plan.version)} · {time(plan.issuedAt)}</span></span>
                  <Badge status={plan.status} />
                </summary>
                {plan.assignments.map((order) => {
                  const left = before(order.truckId);
                  return (
                    <p key={orderKey(order)} class="spread">
                      <span class="id">
                        {order.truckId ?? planWords.noTruck} → {order.hydrantId} {left !== undefined && left !== order.hydrantId && <mark>{say.was(left)}</mark>}
                      </span>
                      {supplyText(order)}
                    </p>
                  );
                })}
                {plan.unassignedTruckIds.map((truck) => <p key={truck} class="spread"><span class="id">{truck}</span>{planWords.noSource}</p>)}
                {warningsOf(plan).map((warning, at) => <p key={at}>{warningText(warning, plan)}</p>)}
                {plan.skipped.map((source) => <p key={source.hydrantId} class="quiet">{source.hydrantId}: {whySkipped(source, plan.basis.thresholdM)}</p>)}
              </details>
            </li>
          );
        }).reverse()}
      </ol>
    </section>
  );
}
