import { useEffect, useState } from 'preact/hooks';
import { language, units } from '../../state/preferences';
import { isSoundBlocked, prepareSound } from '../../state/sound';
import { Choice } from '../../views/Choice';
import { Icon } from '../../views/Icon';
import { PressureUnitChoice } from '../../views/PressureUnitChoice';
import { keepScreenOn } from '../device';
import { change, heardAt, isRevoked, isStale, keepInTouch, key, now, view } from '../link';
import type { Order } from '../orders';
import { cabWords } from '../words';
import { Answers } from './Answers';
import { ChangeAlert } from './ChangeAlert';
import { code, Enrol } from './Enrol';
import { OrderView } from './OrderView';

export function Cab() {
  const truckId = view.value?.truckId;
  useEffect(() => {
    void keepInTouch();
    prepareSound();
    keepScreenOn();
  }, []);
  useEffect(() => {
    document.documentElement.lang = language.value;
    document.title = truckId === undefined ? 'HydrantDispatch' : `${truckId} · HydrantDispatch`;
  }, [language.value, truckId]);

  if (code.value !== null || key.value === null || view.value === null) return <Enrol />;
  return (
    <div class={`cab ${isStale.value ? 'is-stale' : ''}`}>
      <header>
        <b class="id">{truckId}</b>
        {isStale.value || <span class="live">{cabWords().live}</span>}
      </header>
      <Signal />
      {change.value ? <ChangeAlert change={change.value} /> : <Orders orders={view.value.orders} />}
    </div>
  );
}

function Signal() {
  const say = cabWords();
  if (isRevoked.value) return <p class="signal" role="alert"><b>{say.revoked}</b> {say.useRadio}</p>;
  if (!isStale.value) return isSoundBlocked.value ? <button class="sound">{say.soundOff}</button> : null;
  if (heardAt.value === 0) return <p class="signal">{say.connecting}</p>;

  const age = say.age(Math.max(now.value - heardAt.value, 0) / 1000);
  return (
    <p class="signal">
      <b role="alert">{say.noSignal}</b> {view.value?.orders.length ? say.orderAge(age) : say.idleAge(age)}
    </p>
  );
}

/** A truck is seldom in two incidents. It is then shown the newer, and can turn to the other. */
function Orders({ orders }: { orders: Order[] }) {
  const say = cabWords();
  const [chosenId, choose] = useState<string>();
  const order = orders.find(({ incidentId }) => incidentId === chosenId) ?? orders[0];
  if (!order) {
    return (
      <main>
        <div class="standing-by"><Icon name="truck" /><h1>{say.noFire}</h1><p>{say.keepOpen}</p></div>
        <Settings />
      </main>
    );
  }

  return (
    <>
      <main>
        {orders.filter((other) => other !== order).map(({ incidentId, fireAddress }) => (
          <button key={incidentId} class="caution id" onClick={() => choose(incidentId)}>
            {say.alsoIn(fireAddress ?? incidentId)}
          </button>
        ))}
        <OrderView order={order} />
        <Settings />
      </main>
      {order.assignment && <Answers key={order.assignment.hydrantId} order={order} source={order.assignment} />}
    </>
  );
}

function Settings() {
  const say = cabWords();
  return (
    <details class="settings">
      <summary>{say.settings}</summary>
      <Choice name={say.language} signal={language} options={[['en', 'English'], ['ja', '日本語']]} />
      <Choice name={say.units} signal={units} options={[['metric', say.metric], ['us', say.us]]} />
      <PressureUnitChoice />
    </details>
  );
}
