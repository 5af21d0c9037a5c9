import { desk, type Notice } from '../../api/desk';
import type { Plan } from '../../api/messages';
import { me, notices, openIncidents } from '../../state/live';
import { links } from '../../state/route';
import { useAction } from '../../state/useAction';
import { deskWords } from '../../text/desk';
import { time } from '../../text/format';
import { words } from '../../text/words';
import { Icon } from '../Icon';
import { Failure } from './ActionForm';

/** Crews that must move or draw less. They stand above every view, on every desk, until somebody acknowledges them. */
export function Notices() {
  // A crew that is lowered twice has one thing to be told.
  const alike = new Map<string, [Notice, ...Notice[]]>();
  for (const notice of notices.value) {
    const subject = JSON.stringify([notice.incidentId, notice.truckId, notice.kind, notice.sourceId]);
    alike.set(subject, [notice, ...(alike.get(subject) ?? [])]);
  }

  return (
    <div class="notices" role="alert" tabIndex={alike.size > 2 ? 0 : undefined}>
      {[...alike].map(([subject, group]) => <NoticeRow key={subject} group={group} />)}
    </div>
  );
}

function NoticeRow({ group }: { group: [Notice, ...Notice[]] }) {
  const say = deskWords().notice;
  const action = useAction();
  const [latest] = group;
  const incident = openIncidents.value?.find(({ id }) => id === latest.incidentId);
  if (!incident) return null;

  const acknowledge = () => action.run(() => Promise.all(group.map(desk.acknowledge)));
  return (
    <div class={`notice notice-${latest.kind === 'lower-flow' ? 'lower-flow' : 'move'}`}>
      <Icon name="partial" />
      <p>
        <strong class="id">{noticeText(latest, incident.plan)}</strong>
        <span class="small">
          <a class="id" href={links.incident(incident.id)}>{incident.report?.address ?? incident.id}</a>
          {' · '}
          {time(latest.raisedAt)}
        </span>
      </p>
      {me.value?.role === 'write' && <button disabled={action.isBusy} onClick={acknowledge}>{say.acknowledge}</button>}
      <Failure action={action} />
    </div>
  );
}

/** Always in terms of the latest plan, so that nobody passes on an order that has changed again. */
function noticeText({ kind, truckId, sourceId }: Notice, plan: Plan): string {
  const say = deskWords().notice;
  const crew = truckId ?? deskWords().theCrew;
  const isMeant = (order: Plan['assignments'][number]) =>
    order.truckId === truckId && (truckId !== null || order.hydrantId === sourceId);
  const order = plan.assignments.find(isMeant);
  if (!order && truckId === null) return words().warning.withdrawn(undefined, sourceId);
  if (!order) return relayText(crew, plan) ?? (kind === 'move-relay' ? say.endRelay : say.leave)(crew, sourceId);

  if (order.hydrantId !== sourceId) {
    const target = order.address ? say.withAddress(order.hydrantId, order.address) : order.hydrantId;
    return order.taken ? say.isElsewhere(crew, sourceId, target) : say.move(crew, sourceId, target, order.flowLpm);
  }

  if (plan.warnings.some((warning) => warning.code === 'taken-unsafe' && warning.truckId === truckId)) {
    const spare = plan.assignments.find((other) => other.truckId === null);
    return words().warning.takenUnsafe(crew, sourceId, spare?.hydrantId);
  }

  const isLowered = kind === 'lower-flow' && order.wantedFlowLpm !== undefined;
  return isLowered ? say.lower(crew, sourceId, order.flowLpm) : say.changedBack(crew, sourceId, order.flowLpm);
}

function relayText(truckId: string, plan: Plan): string | undefined {
  for (const { hydrantId, relays } of plan.assignments) {
    const post = relays?.find((pump) => pump.truckId === truckId);
    if (post) return deskWords().notice.relay(truckId, hydrantId, post.fromSourceM);
  }

  return undefined;
}
