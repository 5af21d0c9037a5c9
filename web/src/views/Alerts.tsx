import { connection, lastHeard, openIncidents, rejectedReports } from '../state/live';
import { links, route } from '../state/route';
import { deskWords } from '../text/desk';
import { time } from '../text/format';
import { words } from '../text/words';
import { Announcer } from './desk/Announcer';
import { Notices } from './desk/Notices';
import { nameOf } from './desk/RejectedView';
import { Icon } from './Icon';
import { byUrgency } from './IncidentList';
import { Badge } from './parts';

const mostChips = 7;
const mostRejectedChips = 3;

/** What must be seen whichever view is open: the connection, changed orders, and each open incident's status. */
export function Alerts() {
  return (
    <div class="alerts">
      <ConnectionBanner />
      <Announcer />
      <Notices />
      <OpenIncidents />
    </div>
  );
}

function ConnectionBanner() {
  const say = words().connection;
  const state = connection.value;
  if (state !== 'lost' && state !== 'not-ready') return null;

  const heard = lastHeard.value;
  const detail = state === 'not-ready' ? say.notReady : heard ? say.lostSince(time(heard)) : say.neverHeard;
  return <p class={`banner banner-${state}`} role="alert"><Icon name="partial" /><strong>{say[state]}</strong><span>{detail}</span></p>;
}

function OpenIncidents() {
  const say = words().incidents;
  const open = openIncidents.value;
  const [view, id] = route.value;
  if (open === null) return null;

  const rejected = rejectedReports.value;
  const shownRejected = rejected.slice(0, mostRejectedChips);
  const shownOpen = byUrgency(open).slice(0, mostChips - shownRejected.length);
  const hidden = open.length + rejected.length - shownOpen.length - shownRejected.length;
  return (
    <nav class="strip" aria-label={say.open} aria-live="polite">
      <a class="strip-count" href={links.incidents}>{say.count(open.length + rejected.length)}</a>
      {shownRejected.map((report) => (
        <a key={report.id} class="chip" href={links.rejected(report.id)}>
          <Badge status="none">{deskWords().rejected.badge}</Badge>
          <span class="id">{nameOf(report)}</span>
        </a>
      ))}
      {shownOpen.map((incident) => (
        <a key={incident.id} class="chip" href={links.incident(incident.id)} aria-current={view === 'incidents' && id === incident.id ? 'page' : undefined}>
          <Badge key={incident.plan.version} status={incident.plan.status} />
          <span class="id">{incident.id}</span>
          {incident.plan.status === 'complete' && incident.plan.warnings.length > 0 && (
            <span class="chip-warning" role="img" title={words().plan.warned}><Icon name="partial" /></span>
          )}
        </a>
      ))}
      {hidden > 0 && <a href={links.incidents}>{say.more(hidden)}</a>}
    </nav>
  );
}
