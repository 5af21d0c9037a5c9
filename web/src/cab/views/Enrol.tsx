import { signal } from '@preact/signals';
import { Refusal } from '../../api/client';
import { useAction } from '../../state/useAction';
import { Icon } from '../../views/Icon';
import { enrol, key, view } from '../link';
import { cabWords } from '../words';

/** The code that the page was opened with, until it has been used. */
export const code = signal(takeCode());

addEventListener('hashchange', () => (code.value = takeCode()));

/** It is taken out of the address, so that a reload or a bookmark does not offer it again. */
function takeCode(): string | null {
  const found = /^#(hd_\w+)$/.exec(location.hash)?.[1] ?? null;
  history.replaceState(null, '', location.pathname);
  return found;
}

/** It waits for a tap, since a scanner's preview would otherwise use the code up. */
export function Enrol() {
  const say = cabWords().enrol;
  const action = useAction();
  const offered = code.value;
  const isSpent = action.error instanceof Refusal && action.error.status < 500;
  const truckId = key.value === null ? undefined : view.value?.truckId;
  const done = () => (code.value = null);
  return (
    <main class="enrol">
      <Icon name="truck" />
      <h1>{say.title}</h1>
      <p>{offered === null ? say.scan : say.lead}</p>
      {action.error !== undefined && <p class="danger" role="alert">{isSpent ? say.spent : say.unreachable}</p>}
      {offered !== null && !isSpent && (
        <button class="big yes" disabled={action.isBusy} onClick={() => action.run(() => enrol(offered).then(done))}>
          {say.confirm}
        </button>
      )}
      {truckId !== undefined && <button class="big id" onClick={done}>{say.stay(truckId)}</button>}
    </main>
  );
}
