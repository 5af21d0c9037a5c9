import { isUnchecked, orderKey, type Assignment, type Plan, type Skipped, type Warning } from '../api/messages';
import { date, flow, pressure, time } from '../text/format';
import { layWords } from '../text/lay';
import { warningText, whySkipped } from '../text/sentences';
import { words } from '../text/words';
import { Icon } from './Icon';
import { Badge, Note, SourceLink } from './parts';

const skippedAtFirst = 4;

/** Without a shortfall that the status already tells. */
export function warningsOf({ warnings, status }: Plan): Warning[] {
  return warnings.filter(({ code }) => code !== 'shortfall' || status === 'unverified');
}

export function Verdict({ plan }: { plan: Plan }) {
  const { status, meaning } = words();
  return (
    <div class={`verdict is-${plan.status}`} role="status">
      <Icon name={plan.status} />
      <p><strong>{status[plan.status]}</strong> {meaning[plan.status]}</p>
    </div>
  );
}

export function Warnings({ plan }: { plan: Plan }) {
  return <>{warningsOf(plan).map((warning, index) => <Note key={index}>{warningText(warning, plan)}</Note>)}</>;
}

export function Orders({ plan }: { plan: Plan }) {
  const say = words().plan;
  const { thresholdM } = plan.basis;
  if (plan.assignments.length + plan.unassignedTruckIds.length === 0) return null;

  const fullM = Math.max(4 * thresholdM, ...plan.assignments.map((order) => 1.1 * (order.pressureM ?? 0)));
  return (
    <section>
      <h2 class="spread">{say.sources}{plan.assignments.some((order) => order.pressureM !== null) && <small>{say.limit(thresholdM)}</small>}</h2>
      <ul class="rows">
        {plan.assignments.map((order) => (
          <li key={orderKey(order)} class="order">
            <p class="order-who">
              <span class={order.truckId === null ? 'quiet' : 'id'}>{order.truckId ?? say.noTruck}</span>
              <Icon name="arrow" />
              <SourceLink id={order.hydrantId} />
              {order.taken && <span class="order-taken">{say.taken}</span>}
            </p>
            <div class="quiet small">
              {order.address && <p>{order.address}</p>}
              <Lay order={order} />
              {order.wantedFlowLpm === undefined ? <p>{flow(order.flowLpm)}</p> : <p class="thin">{say.atMost(order.flowLpm)}</p>}
              {typeof order.gaugePressureM === 'number' && <p class="order-gauge">{say.gauge(order.gaugePressureM)}</p>}
            </div>
            <Supply order={order} thresholdM={thresholdM} fullM={fullM} />
          </li>
        ))}
        {plan.unassignedTruckIds.map((truck) => <SpareTruck key={truck} truckId={truck} plan={plan} />)}
      </ul>
    </section>
  );
}

function Lay({ order }: { order: Assignment }) {
  const say = layWords();
  const { distanceToFireM, hoseCount, hoseLayM, hoseLines = 1, climbM, pumpPressureM, relays = [] } = order;
  if (hoseLayM === undefined) return <p>{words().plan.reach(distanceToFireM, hoseCount)}</p>;

  return (
    <>
      <p>{say.lay(hoseLayM, hoseCount, hoseLines)}</p>
      {pumpPressureM !== undefined && <p>{say.pump(pumpPressureM, climbM)}</p>}
      {relays.map(({ truckId, fromSourceM, pumpPressureM: outletM }) => (
        <p key={fromSourceM} class="thin id">{say.relay(truckId, fromSourceM, outletM)}</p>
      ))}
    </>
  );
}

/** A truck with no source of its own, which may be wanted as a relay. */
function SpareTruck({ truckId, plan }: { truckId: string; plan: Plan }) {
  const relayed = relayedBy(truckId, plan);
  return (
    <li class="order">
      <p class="order-who"><span class="id">{truckId}</span></p>
      <div class="supply">
        {relayed ? <b class="id">{layWords().relays(relayed)}</b> : <Badge status="none">{words().plan.noSource}</Badge>}
      </div>
    </li>
  );
}

/** The source whose water a truck is to pass on, if any. */
export function relayedBy(truckId: string, plan: Plan): string | undefined {
  return plan.assignments.find((order) => order.relays?.some((pump) => pump.truckId === truckId))?.hydrantId;
}

function Supply({ order, thresholdM, fullM }: { order: Assignment; thresholdM: number; fullM: number }) {
  const { plan: say, kind } = words();
  if (isUnchecked(order)) return <div class="supply"><Badge status="unverified">{say.unchecked}</Badge></div>;
  if (order.pressureM === null) return <div class="supply"><b>{kind[order.kind]}</b></div>;

  const lowM = order.pressureLowM ?? order.pressureM;
  return (
    <div class="supply">
      <b>{pressure(order.pressureM)}</b>
      <Gauge pressureM={order.pressureM} lowM={lowM} thresholdM={thresholdM} fullM={fullM} />
      {lowM < order.pressureM && <span class={`small ${lowM <= thresholdM ? 'thin' : 'quiet'}`}>{say.low(lowM)}</span>}
    </div>
  );
}

interface GaugeProps {
  pressureM: number;
  lowM?: number | null;
  thresholdM: number;
  fullM: number;
}

/** A bar with a tick at the threshold: solid up to the low pressure, and hatched from there to the best estimate. */
export function Gauge({ pressureM, lowM, thresholdM, fullM }: GaugeProps) {
  const share = (metres: number) => `${Math.min(Math.max((100 * metres) / fullM, 0), 100)}%`;
  const surestM = lowM ?? pressureM;
  const look = pressureM < thresholdM ? 'gauge-low' : surestM <= thresholdM ? 'gauge-thin' : '';
  return (
    <span class={`gauge ${look}`} aria-hidden="true">
      <i class="gauge-range" style={{ width: share(pressureM) }} />
      <i style={{ width: share(surestM) }} />
      <b style={{ left: share(thresholdM) }} />
    </span>
  );
}

export function Refusals({ plan }: { plan: Plan }) {
  const say = words().plan;
  if (plan.skipped.length === 0) return null;

  const list = (sources: Skipped[]) => (
    <ul class="rows">
      {sources.map((source) => (
        <li key={source.hydrantId} class="refusal">
          <Icon name="cross" />
          <p class="spread"><SourceLink id={source.hydrantId} /><span class="quiet small">{say.away(source.distanceToFireM)}</span></p>
          <p>{whySkipped(source, plan.basis.thresholdM)}</p>
        </li>
      ))}
    </ul>
  );
  const rest = plan.skipped.slice(skippedAtFirst);
  return (
    <section>
      <h2>{plan.status === 'complete' ? say.skipped : say.refused}</h2>
      {list(plan.skipped.slice(0, skippedAtFirst))}
      {rest.length > 0 && <details><summary>{say.showAll(rest.length)}</summary>{list(rest)}</details>}
    </section>
  );
}

export function Basis({ plan }: { plan: Plan }) {
  const say = words().plan;
  const networks = plan.basis.networks.map(({ name, version }) => say.network(name, version)).join('; ');
  if (plan.assignments.every((order) => order.pressureM === null)) return null;

  const { calibratedAt, measuredAt } = plan.basis;
  return (
    <div class="basis quiet small">
      <p>{say.basis(networks, time(plan.issuedAt))}</p>
      <p>{calibratedAt ? say.calibrated(date(calibratedAt)) : say.uncalibrated}</p>
      <p>{measuredAt ? say.measured(time(measuredAt)) : say.unmeasured}</p>
    </div>
  );
}
