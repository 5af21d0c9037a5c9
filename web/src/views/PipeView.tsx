import { useState } from 'preact/hooks';
import type { ClosureEffects } from '../api/catalog';
import { ask, path } from '../api/client';
import type { Pipe } from '../api/resources';
import { scene, useScene, type Pin } from '../map/scene';
import { changes, openIncidents } from '../state/live';
import { useAnswer } from '../state/useAnswer';
import { diameter } from '../text/format';
import { outageWords } from '../text/outages';
import { kindText } from '../text/sentences';
import { words } from '../text/words';
import { closurePins, ClosurePreview } from './ClosurePreview';
import { Facts, Pending, ServiceBadge, Title } from './parts';
import { Changes, StatusSwitch } from './StatusSwitch';

/** A main, a valve or a pump. */
export function PipeView({ network, id }: { network: string; id: string }) {
  const { pipe: say, source } = words();
  const route = path`networks/${network}/pipes/${id}`;
  const causes = [changes.status.value, changes.catalog.value];
  const answer = useAnswer(() => ask<Pipe>(route), causes);
  const pipe = answer.value;

  // The preview costs the worker many solves, so a click on a main does not start one.
  const [isAsked, setAsked] = useState(false);
  const isPreviewed = isAsked && pipe?.open === true;
  const plans = openIncidents.value?.map(({ id: incident, plan }) => `${incident} ${plan.version}`).join();
  const closure = useAnswer(
    async () => (isPreviewed ? ask<ClosureEffects>(`${route}/closure`) : undefined),
    [isPreviewed, plans, ...causes],
  );
  const effects = isPreviewed ? closure.value : undefined;

  const own: Pin[] = pipe?.location ? [{ at: pipe.location, look: 'chosen', title: id }] : [];
  const pins = [...own, ...(effects ? closurePins(effects) : [])];
  const focus = { name: `${pins.length > 1 ? 'closure' : 'link'} ${route}`, places: pins.map((pin) => pin.at) };
  useScene({ layer: scene.peek().layer, pipe: { network, id }, pins, focus: pins.length > 0 ? focus : undefined });

  return (
    <>
      <div>
        <div class="spread">
          <Title><span class="id">{id}</span></Title>
          {pipe && <ServiceBadge usable={pipe.open}>{pipe.open ? say.open : say.closed}</ServiceBadge>}
        </div>
        {pipe && <p class="quiet small">{kindText(pipe.kind)}</p>}
      </div>
      <Pending answer={answer} />
      {pipe && (
        <>
          {!pipe.open && pipe.history.length === 0 && <p>{outageWords().shutInModel}</p>}
          <Facts rows={[
            [say.network, network],
            [source.diameter, pipe.diameterMm === null ? null : diameter(pipe.diameterMm)],
          ]} />
          {pipe.open && !isAsked && <button onClick={() => setAsked(true)}>{outageWords().closure.ask}</button>}
          <section aria-live="polite">
            {isPreviewed && <h2>{outageWords().closure.title}</h2>}
            {isPreviewed && <Pending answer={closure} />}
            {effects && <ClosurePreview effects={effects} />}
          </section>
          <StatusSwitch
            key={pipe.open}
            action={pipe.open ? say.close : say.reopen}
            route={`${route}/status`}
            change={{ open: !pipe.open }}
            onAsk={() => setAsked(pipe.open)}
            isWaiting={isPreviewed && !effects && closure.error === undefined}
          />
          <Changes history={pipe.history} usable={say.open} unusable={say.closed} />
        </>
      )}
    </>
  );
}
