import { isUnchecked, type Assignment, type RelayPump } from '../../api/messages';
import { distance, figure, pressure, time, unit } from '../../text/format';
import { Icon } from '../../views/Icon';
import { hasWarning, type Order } from '../orders';
import { cabWords } from '../words';
import { Way } from './Way';

export function OrderView({ order }: { order: Order }) {
  const say = cabWords();
  const { assignment, relay } = order;
  return (
    <>
      {assignment && <Source source={assignment} hasFailed={hasWarning(order, 'taken-unsafe')} />}
      {relay && <Relay pump={relay.pump} source={relay.of} />}
      {!assignment && !relay && <div class="danger"><h1>{say.noSource}</h1><p>{say.noSourceMeaning}</p></div>}
      <Warnings order={order} />
      <Way order={order} />
      <p class="fire-line"><Icon name="fire" /><span class="id">{order.fireAddress ?? order.incidentId}</span></p>
      <p class="issued id">{say.issued(order.incidentId, order.version, time(order.issuedAt))}</p>
    </>
  );
}

function Source({ source, hasFailed }: { source: Assignment; hasFailed: boolean }) {
  const say = cabWords();
  const isReduced = source.wantedFlowLpm !== undefined;
  return (
    <>
      <div>
        <p class="label">{say.kind[source.kind]}</p>
        <h1 class="huge id">{source.hydrantId}</h1>
        {source.address && <p class="address id">{source.address}</p>}
      </div>
      {hasFailed || (
        <dl class="figures">
          <Figure name={isReduced ? say.atMost : say.flow} quantity="flow" value={source.flowLpm} isLimit={isReduced} />
          {typeof source.gaugePressureM === 'number' && (
            <Figure name={say.gauge} quantity="pressure" value={source.gaugePressureM} />
          )}
          {isUnchecked(source) && <div class="unchecked"><dt>{say.gauge}</dt><dd>{say.unchecked}</dd></div>}
        </dl>
      )}
      <Hose source={source} />
    </>
  );
}

function Hose({ source }: { source: Assignment }) {
  const say = cabWords();
  const { hoseCount, hoseLayM, hoseLines = 1, pumpPressureM, relays = [] } = source;
  const parts = [
    say.hoses(hoseCount, hoseLines, hoseLayM === undefined),
    hoseLayM !== undefined && distance(hoseLayM),
    pumpPressureM !== undefined && say.pumpAt(pressure(pumpPressureM)),
    relays.length > 0 && say.relays(relays.length),
  ];
  return <p class="hose">{parts.filter(Boolean).map((part, index) => <span key={index}>{part}</span>)}</p>;
}

function Relay({ pump, source }: { pump: RelayPump; source: Assignment }) {
  const say = cabWords();
  return (
    <>
      <div>
        <h1 class="huge">{say.relay}</h1>
        <p class="address id">{say.relayPlace(distance(pump.fromSourceM), source.hydrantId, source.truckId)}</p>
      </div>
      <dl class="figures">
        <Figure name={say.flow} quantity="flow" value={source.flowLpm} />
        <Figure name={say.pump} quantity="pressure" value={pump.pumpPressureM} />
      </dl>
      {pump.offRoad && <p class="caution">{say.offRoad}</p>}
    </>
  );
}

interface FigureProps {
  name: string;
  quantity: 'flow' | 'pressure';
  value: number;
  isLimit?: boolean;
}

function Figure({ name, quantity, value, isLimit }: FigureProps) {
  return (
    <div class={isLimit ? 'caution' : undefined}>
      <dt>{name}</dt>
      <dd><b>{figure(quantity, value)}</b> {unit(quantity).symbol}</dd>
    </div>
  );
}

/** A warning that the order's own figures already tell has no sentence. */
export function Warnings({ order }: { order: Order }) {
  const sentences: Partial<Record<string, (minutes: number) => string>> = cabWords().warnings;
  return (
    <>
      {order.warnings.map(({ code, minutes }, index) => {
        const sentence = sentences[code]?.(minutes ?? 0);
        return sentence && <p key={index} class={code === 'taken-unsafe' ? 'danger' : 'caution'}>{sentence}</p>;
      })}
    </>
  );
}
