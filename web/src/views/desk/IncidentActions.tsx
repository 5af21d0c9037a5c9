import { useState } from 'preact/hooks';
import { desk, parseTrucks } from '../../api/desk';
import type { Incident } from '../../api/resources';
import { me, refreshes } from '../../state/live';
import { useAction } from '../../state/useAction';
import { deskWords } from '../../text/desk';
import { SourceLink } from '../parts';
import { ActionForm, Failure, TrucksField } from './ActionForm';
import { CrewForm } from './CrewForm';
import { knownSource, SourceField } from './SourceField';

interface FormProps {
  incident: Incident;
  onClose: () => void;
}

const forms = { add: AddTrucks, crew: CrewForm, block: BlockSource, standDown: StandDown, close: CloseIncident };
type FormName = keyof typeof forms;

/** What an operator can do to an open incident. Each takes two steps. */
export function IncidentActions({ incident }: { incident: Incident }) {
  const say = deskWords();
  const [open, setOpen] = useState<FormName>();
  if (me.value?.role !== 'write') return null;

  if (open !== undefined) {
    const Form = forms[open];
    const close = () => {
      setOpen(undefined);

      // Not every action makes a new version, but each is in the incident's history.
      refreshes.value++;
    };
    return <div class="action-bar"><Form incident={incident} onClose={close} /></div>;
  }

  const hasTrucks = (incident.report?.trucks.length ?? 0) > 0;
  const names = (Object.keys(forms) as FormName[]).filter((name) => name !== 'standDown' || hasTrucks);
  return (
    <div class="action-bar actions" role="group" aria-label={say.actions}>
      {names.map((name) => <button key={name} onClick={() => setOpen(name)}>{say[name].open}</button>)}
    </div>
  );
}

function AddTrucks({ incident, onClose }: FormProps) {
  const say = deskWords().add;
  const lacksRelay = incident.plan.warnings.some((warning) => warning.code === 'relay-unmanned');
  const [asRelays, setAsRelays] = useState(lacksRelay);
  const add = (field: (name: string) => string) => desk.addTrucks(incident.id, parseTrucks(field('trucks')), asRelays);
  const effect = asRelays ? say.relayEffect : say.effect;
  return (
    <ActionForm title={say.open} effect={effect} confirm={say.confirm} act={add} onClose={onClose}>
      <TrucksField required />
      {(lacksRelay || asRelays) && (
        <label class="tick">
          <input type="checkbox" checked={asRelays} onChange={() => setAsRelays(!asRelays)} />
          {say.asRelays}
        </label>
      )}
    </ActionForm>
  );
}

function BlockSource({ incident, onClose }: FormProps) {
  const say = deskWords().block;
  async function block(field: (name: string) => string) {
    await desk.setBlocked(incident.id, await knownSource(field('source'), incident.plan), true);
  }

  return (
    <ActionForm title={say.open} effect={say.effect} confirm={say.confirm} act={block} onClose={onClose}>
      <SourceField plan={incident.plan} />
    </ActionForm>
  );
}

function StandDown({ incident, onClose }: FormProps) {
  const { standDown: say, crew } = deskWords();
  const standDown = (field: (name: string) => string) => desk.standDown(incident.id, field('truck'));
  return (
    <ActionForm title={say.open} effect={say.effect} confirm={say.confirm} act={standDown} onClose={onClose}>
      <label class="field">
        {crew.truck}
        <select name="truck" required>
          <option value="" />
          {incident.report?.trucks.map(({ truckId }) => <option key={truckId} value={truckId}>{truckId}</option>)}
        </select>
      </label>
    </ActionForm>
  );
}

function CloseIncident({ incident, onClose }: FormProps) {
  const say = deskWords().close;
  const close = () => desk.close(incident.id);
  return <ActionForm title={say.open} effect={say.effect} confirm={say.confirm} act={close} onClose={onClose} />;
}

export function BlockedSources({ incidentId, sourceIds }: { incidentId: string; sourceIds: string[] }) {
  const say = deskWords().block;
  const action = useAction();
  if (sourceIds.length === 0) return null;

  const lift = (id: string) => action.run(() => desk.setBlocked(incidentId, id, false).then(() => refreshes.value++));
  return (
    <section>
      <h2>{say.listed}</h2>
      <ul class="rows">
        {sourceIds.map((id) => (
          <li key={id} class="with-button">
            <SourceLink id={id} />
            {me.value?.role === 'write' && (
              <button disabled={action.isBusy} onClick={() => lift(id)}>{say.lift}</button>
            )}
          </li>
        ))}
      </ul>
      <Failure action={action} />
    </section>
  );
}
