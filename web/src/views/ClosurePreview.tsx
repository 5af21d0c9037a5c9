import type { ClosureEffects, HydrantLoss } from '../api/catalog';
import type { Pin } from '../map/scene';
import { links } from '../state/route';
import { pressure } from '../text/format';
import { outageWords } from '../text/outages';
import { words } from '../text/words';
import { Rows, SourceWithAddress } from './lists';
import { Note } from './parts';

/** More would hide the map. */
const mostPins = 200;

/** Who would lose water if a link were shut. */
export function ClosurePreview({ effects: { solved, crews, hydrants, untried } }: { effects: ClosureEffects }) {
  const say = outageWords().closure;
  if (!solved) return <Note>{say.unsolved}</Note>;

  return (
    <div class="closure">
      {crews.length === 0 ? <p>{say.noCrew}</p> : <h3 class="lacking">{say.crews}</h3>}
      {crews.length > 0 && <ul class="rows">{crews.map((crew, index) => <CrewRow key={index} crew={crew} />)}</ul>}
      {hydrants.length === 0 ? <p>{say.noHydrant}</p> : <h3>{say.hydrants(hydrants.length)}</h3>}
      {hydrants.length > 0 && (
        <Rows items={hydrants} row={(hydrant) => <li key={hydrant.hydrantId}><Loss hydrant={hydrant} /></li>} />
      )}
      {untried > 0 && <Note>{say.untried(untried)}</Note>}
      <p class="quiet small">{say.basis}</p>
    </div>
  );
}

function CrewRow({ crew: { incidentId, truckId, taken, hydrant } }: { crew: ClosureEffects['crews'][number] }) {
  const say = words().plan;
  return (
    <li>
      <p class="spread">
        <b class="id">{truckId ?? say.noTruck} {taken && <span class="order-taken">{say.taken}</span>}</b>
        <a class="id" href={links.incident(incidentId)}>{incidentId}</a>
      </p>
      <Loss hydrant={hydrant} />
    </li>
  );
}

function Loss({ hydrant }: { hydrant: HydrantLoss }) {
  const { pressureBeforeM: beforeM, cutOff, flowLpm } = hydrant;
  return (
    <p class="spread">
      <SourceWithAddress id={hydrant.hydrantId} address={hydrant.address} />
      <span class="loss">
        <span>{!cutOff && beforeM !== null && `${pressure(beforeM)} → `}<b class="lacking">{fate(hydrant)}</b></span>
        {!cutOff && <span class="quiet small">{outageWords().closure.at(flowLpm)}</span>}
      </span>
    </p>
  );
}

/** A model's pressure under zero means only that the flow cannot be had. */
function fate({ cutOff, pressureAfterM }: HydrantLoss): string {
  if (cutOff) return words().plan.cutOff;
  return pressureAfterM === null ? words().whatIf.tooLow : pressure(Math.max(pressureAfterM, 0));
}

/** The crews are named, and the other hydrants only marked. */
export function closurePins({ crews, hydrants }: ClosureEffects): Pin[] {
  const pin = (hydrant: HydrantLoss, title?: string): Pin[] => {
    const { location: at, hydrantId: sourceId } = hydrant;
    return at ? [{ at, look: 'refused', title, note: fate(hydrant), sourceId }] : [];
  };
  const ofCrews = crews.flatMap(({ truckId, hydrant }) =>
    pin(hydrant, truckId === null ? hydrant.hydrantId : `${truckId} → ${hydrant.hydrantId}`));
  return [...ofCrews, ...hydrants.slice(0, mostPins).flatMap((hydrant) => pin(hydrant))];
}
