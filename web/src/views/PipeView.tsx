import { ask, path } from '../api/client';
import type { Pipe } from '../api/resources';
import { scene, useScene } from '../map/scene';
import { changes } from '../state/live';
import { useAnswer } from '../state/useAnswer';
import { diameter } from '../text/format';
import { words } from '../text/words';
import { Facts, Pending, ServiceBadge, Title } from './parts';
import { Changes, StatusSwitch } from './StatusSwitch';

export function PipeView({ network, id }: { network: string; id: string }) {
  const { pipe: say, source } = words();
  const route = path`networks/${network}/pipes/${id}`;
  const answer = useAnswer(() => ask<Pipe>(route), [changes.status.value, changes.catalog.value]);
  const pipe = answer.value;
  useScene({ layer: scene.peek().layer, pipe: { network, id } });

  return (
    <>
      <div>
        <div class="spread">
          <Title><span class="id">{id}</span></Title>
          {pipe && <ServiceBadge usable={pipe.open}>{pipe.open ? say.open : say.closed}</ServiceBadge>}
        </div>
        <p class="quiet small">{say.title}</p>
      </div>
      <Pending answer={answer} />
      {pipe && (
        <>
          <Facts rows={[[say.network, network], [source.diameter, pipe.diameterMm === null ? null : diameter(pipe.diameterMm)]]} />
          <StatusSwitch key={pipe.open} action={pipe.open ? say.close : say.reopen} route={`${route}/status`} change={{ open: !pipe.open }} />
          <Changes history={pipe.history} usable={say.open} unusable={say.closed} />
        </>
      )}
    </>
  );
}
