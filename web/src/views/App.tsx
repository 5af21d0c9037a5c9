import { useEffect } from 'preact/hooks';
import { key } from '../api/client';
import { wholeArea } from '../map/extent';
import { MapView } from '../map/MapView';
import { changes, connection, follow, me, notices, openIncidents, rejectedReports } from '../state/live';
import { language } from '../state/preferences';
import { parsePlace, route } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { words } from '../text/words';
import { Alerts } from './Alerts';
import { CalibrationView } from './CalibrationView';
import { PhonesView } from './desk/PhonesView';
import { RejectedView } from './desk/RejectedView';
import { DistrictSheet } from './DistrictSheet';
import { Header } from './Header';
import { IncidentList } from './IncidentList';
import { IncidentView } from './IncidentView';
import { NightlyView } from './NightlyView';
import { OutagesView } from './OutagesView';
import { PipeView } from './PipeView';
import { PressuresView } from './PressuresView';
import { SignIn } from './SignIn';
import { SourceView } from './SourceView';
import { StreetView } from './StreetView';
import { WhatIfView } from './WhatIfView';

export function App() {
  const prefix = titlePrefix();
  useEffect(() => {
    document.documentElement.lang = language.value;
    document.title = `${prefix}HydrantDispatch`;
  }, [language.value, prefix]);

  return key.value === null ? <SignIn /> : <Workspace />;
}

/** What a tab in the background can still say. */
function titlePrefix(): string {
  if (key.value && connection.value === 'lost') return `${words().connection.lost} · `;

  const fires = (openIncidents.value?.length ?? 0) + rejectedReports.value.length;
  const needsSomebody = notices.value.length + rejectedReports.value.length > 0;
  return fires > 0 ? `${needsSomebody ? '⚠ ' : ''}(${fires}) ` : '';
}

function Workspace() {
  useEffect(follow, []);

  // Asked for at once, so that the map need not wait for it after signing in.
  const area = useAnswer(wholeArea, [changes.catalog.value]);
  const [view, subject = ''] = route.value;
  const isSheet = view === 'districts';

  // The map stays alive behind a district sheet, so that going back costs nothing.
  return (
    <div class={`workspace connection-${connection.value}`}>
      <Header />
      <Alerts />
      {me.value && (
        <main>
          {isSheet && <DistrictSheet key={subject} name={subject} />}
          <div class="split" inert={isSheet}>
            <div class="panel" key={view === 'what-if' ? view : route.value.join('/')}>{isSheet || <Panel />}</div>
            <MapView me={me.value} area={area} />
          </div>
        </main>
      )}
    </div>
  );
}

function Panel() {
  const [view, first = '', second = ''] = route.value;
  switch (view) {
    case 'incidents':
      return <IncidentView id={first} />;
    case 'what-if':
      return <WhatIfView place={parsePlace(first)} />;
    case 'rejected':
      return <RejectedView id={Number(first)} chosen={parsePlace(second)} />;
    case 'phones':
      return <PhonesView />;
    case 'sources':
      return <SourceView id={first} />;
    case 'pipes':
      return <PipeView network={first} id={second} />;
    case 'streets':
      return <StreetView name={first} place={parsePlace(second)} />;
    case 'outages':
      return <OutagesView />;
    case 'nightly':
      return <NightlyView />;
    case 'calibration':
      return <CalibrationView />;
    case 'pressures':
      return <PressuresView />;
    default:
      return <IncidentList />;
  }
}
