import { ask } from '../api/client';
import { isUnchecked, orderKey, type Assignment } from '../api/messages';
import type { Incident, IncidentPage } from '../api/resources';
import { useScene, type Pin } from '../map/scene';
import { openIncidents, rejectedReports } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { time } from '../text/format';
import { layWords } from '../text/lay';
import { supplyText, warningText } from '../text/sentences';
import { words } from '../text/words';
import { RejectedCard } from './desk/RejectedView';
import { Icon } from './Icon';
import { Badge, Note, Title } from './parts';
import { relayedBy, warningsOf } from './PlanView';

function rank({ plan: { status, warnings } }: Incident): number {
  if (status === 'none') return 0;
  if (status !== 'complete') return 1;
  return warnings.length > 0 ? 2 : 3;
}

/** Those that need a decision come first, and the newest first among equals. */
export function byUrgency(incidents: Incident[]): Incident[] {
  return [...incidents].sort((one, other) => rank(one) - rank(other));
}

export function IncidentList() {
  const say = words().incidents;
  const open = byUrgency(openIncidents.value ?? []);
  const closed = useAnswer(() => ask<IncidentPage>('incidents?status=released&limit=5'), [open.length]).value?.items ?? [];
  useScene({
    focus: 'all',
    pins: open.flatMap(({ id, report, plan }): Pin[] => (report ? [{ at: report.location, look: 'fire', title: id, status: plan.status, incidentId: id }] : [])),
  });

  return (
    <>
      <Title>{say.open}</Title>
      {open.length + rejectedReports.value.length === 0 && (
        <div class="empty"><Icon name="complete" /><strong>{say.empty}</strong><p class="quiet">{say.emptyHint}</p></div>
      )}
      <ul class="cards">
        {rejectedReports.value.map((report) => <RejectedCard key={report.id} report={report} />)}
        {open.map((incident) => <Card key={incident.id} incident={incident} />)}
      </ul>
      {closed.length > 0 && (
        <section>
          <h2>{say.closed}</h2>
          <ul class="rows">
            {closed.map(({ id, report, plan }) => (
              <li key={id}>
                <p class="spread">
                  <a class="id" href={links.incident(id)}>{id}</a>
                  <span class="quiet">{time(plan.issuedAt)}</span>
                </p>
                {report?.address && <p class="quiet small id">{report.address}</p>}
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

function Card({ incident }: { incident: Incident }) {
  const { id, plan } = incident;
  return (
    <li class={`card is-${plan.status}`}>
      <div class="spread">
        <a class="id" href={links.incident(id)}>{id}</a>
        <Badge status={plan.status} />
      </div>
      <Particulars incident={incident} />
      <table class="orders">
        <tbody>
          {plan.assignments.map((order) => <OrderRows key={orderKey(order)} order={order} />)}
          {plan.unassignedTruckIds.map((truck) => (
            <SpareTruck key={truck} truckId={truck} relayed={relayedBy(truck, plan)} />
          ))}
        </tbody>
      </table>
      {warningsOf(plan).filter(({ code }) => code !== 'no-model' && code !== 'not-checked').map((warning, index) => <Note key={index}>{warningText(warning, plan)}</Note>)}
    </li>
  );
}

function OrderRows({ order }: { order: Assignment }) {
  const say = words().plan;
  return (
    <>
      <tr>
        <th scope="row" class={order.truckId === null ? 'quiet' : 'id'}>{order.truckId ?? say.noTruck}</th>
        <td><Icon name="arrow" /><span class="id">{order.hydrantId}</span></td>
        <td>{isUnchecked(order) ? <Badge status="unverified">{say.unchecked}</Badge> : supplyText(order)}</td>
      </tr>
      {order.address && <tr><td /><td colSpan={2} class="orders-address quiet small id">{order.address}</td></tr>}
    </>
  );
}

function SpareTruck({ truckId, relayed }: { truckId: string; relayed?: string }) {
  return (
    <tr>
      <th scope="row" class="id">{truckId}</th>
      {relayed === undefined ? (
        <td colSpan={2} class="lacking"><Icon name="none" />{words().plan.noSource}</td>
      ) : (
        <td colSpan={2} class="id"><Icon name="arrow" />{layWords().relays(relayed)}</td>
      )}
    </tr>
  );
}

export function Particulars({ incident }: { incident: Incident }) {
  return <p class="quiet small">{[incident.report?.address, incident.district, words().incidents.reported(time(incident.reportedAt))].filter(Boolean).join(' · ')}</p>;
}
