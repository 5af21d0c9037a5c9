import { useEffect } from 'preact/hooks';
import { isUnchecked } from '../../api/messages';
import { flow } from '../../text/format';
import { alarm } from '../device';
import { acknowledge } from '../link';
import { hasWarning, type Change, type Order } from '../orders';
import { useHasSettled } from '../useHasSettled';
import { cabWords } from '../words';
import { Warnings } from './OrderView';

/** Takes the whole screen, and sounds, until the crew says that it has read it. */
export function ChangeAlert({ change }: { change: Change }) {
  const say = cabWords().change;
  const { before, after } = change;
  const hasSettled = useHasSettled(`${change.incidentId} ${after?.version ?? 'released'}`);
  useEffect(alarm, []);

  const kind = !before ? 'fire' : after ? 'order' : 'released';
  const order = after ?? before;
  return (
    <main class={`change change-${kind}`}>
      <div role="alert">
        <h1>{say[kind]}</h1>
        <p class="id">{order?.fireAddress ?? change.incidentId}</p>
        <div class="change-card">
          {after ? <NewOrder before={before} after={after} /> : <p>{say.releasedMeaning}</p>}
        </div>
      </div>
      <button class="big" disabled={!hasSettled} onClick={() => acknowledge(change)}>
        {say.understood}
      </button>
    </main>
  );
}

function NewOrder({ before, after }: { before?: Order; after: Order }) {
  const { change: say, ...words } = cabWords();
  const [old, source] = [before?.assignment, after.assignment];
  const isSameSource = old?.hydrantId === source?.hydrantId;
  const hasFireMoved = before !== undefined && JSON.stringify(before.fire) !== JSON.stringify(after.fire);
  return (
    <>
      {hasFireMoved && <p class="caution">{say.fireMoved}</p>}
      {old && !isSameSource && <p class="leave id">{say.leave(old.hydrantId)}</p>}
      {source === null ? (
        <p class="huge">{after.relay ? words.relay : words.noSource}</p>
      ) : (
        <>
          <p class="label">{source.taken || isSameSource ? say.source : say.goTo}</p>
          <p class="huge id">{source.hydrantId}</p>
          <p class="address id">{source.address}</p>
          {hasWarning(after, 'taken-unsafe') || (
            <p class="figure">
              {say.flow(flow(source.flowLpm), isSameSource ? source.flowLpm - (old?.flowLpm ?? 0) : 0)}
            </p>
          )}
          {isUnchecked(source) && <p class="unchecked">{words.unchecked}</p>}
        </>
      )}
      <Warnings order={after} />
    </>
  );
}
