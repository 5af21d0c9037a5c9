import { useState } from 'preact/hooks';
import type { Assignment } from '../../api/messages';
import { Icon } from '../../views/Icon';
import { now, say, unsent, wasRefused } from '../link';
import type { Order } from '../orders';
import { useHasSettled } from '../useHasSettled';
import { cabWords } from '../words';

/** A word that has waited longer than this is not just on its way. */
const sendingMs = 4000;

/** The two buttons, which stay under the thumb whatever is scrolled. */
export function Answers({ order: { incidentId }, source }: { order: Order; source: Assignment }) {
  const words = cabWords().answers;
  const { hydrantId } = source;
  const [isAsking, setAsking] = useState(false);
  const hasSettled = useHasSettled(hydrantId);
  const waiting = unsent.value.findLast((word) => word.incidentId === incidentId && word.hydrantId === hydrantId);
  const isStuck = waiting !== undefined && now.value - waiting.saidAt > sendingMs;

  // Giving a source up moves the crew, so a slip of a glove must not do it. A second slip lands on "back".
  if (isAsking) {
    const giveUp = () => {
      say({ kind: 'blocked', incidentId, hydrantId });
      setAsking(false);
    };
    return (
      <footer>
        <p class="question id" role="alert">{words.sure(hydrantId)}</p>
        <button key="give-up" class="big no" onClick={giveUp}>{words.giveUp}</button>
        <button key="back" class="big" onClick={() => setAsking(false)}>{words.back}</button>
      </footer>
    );
  }

  return (
    <footer>
      {(isStuck || wasRefused.value) && <p class="danger" role="alert">{isStuck ? words.notSent : words.refused}</p>}
      {source.taken ? (
        <p class="big connected" role="status"><Icon name="complete" />{words.connected}</p>
      ) : (
        <button
          class="big yes"
          disabled={!hasSettled || waiting !== undefined}
          onClick={() => say({ kind: 'taken', incidentId, hydrantId })}
        >
          {waiting?.kind === 'taken' ? words.sending : words.onIt}
        </button>
      )}
      <button class="big no" disabled={waiting?.kind === 'blocked'} onClick={() => setAsking(true)}>
        {waiting?.kind === 'blocked' ? words.sending : words.cannotUse}
      </button>
    </footer>
  );
}
