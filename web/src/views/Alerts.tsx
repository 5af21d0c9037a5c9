import { connection, lastHeard, openIncidents } from '../state/live';
import { links, route } from '../state/route';
import { time } from '../text/format';
import { words } from '../text/words';
import { Icon } from './Icon';
import { byUrgency } from './IncidentList';
import { Badge } from './parts';

const mostChips = 7;

/** What must be seen whichever view is open: the state of the connection, and every open incident's status. */
export function Alerts() {
  return (
    <div class="alerts">
      <ConnectionBanner />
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

  return (
    <nav class="strip" aria-label={say.open} aria-live="polite">
      <a class="strip-count" href={links.incidents}>{say.count(open.length)}</a>
      {byUrgency(open).slice(0, mostChips).map((incident) => (
        <a key={incident.id} class="chip" href={links.incident(incident.id)} aria-current={view === 'incidents' && id === incident.id ? 'page' : undefined}>
          <Badge key={incident.plan.version} status={incident.plan.status} />
          <span class="id">{incident.id}</span>
          {incident.plan.status === 'complete' && incident.plan.warnings.length > 0 && (
            <span class="chip-warning" role="img" title={words().plan.warned}><Icon name="partial" /></span>
          )}
        </a>
      ))}
      {open.length > mostChips && <a href={links.incidents}>{say.more(open.length - mostChips)}</a>}
    </nav>
  );
}
