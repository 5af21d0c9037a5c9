import type { Outage } from '../api/catalog';
import { ask, path } from '../api/client';
import { useScene, type Pin } from '../map/scene';
import { cutOff } from '../state/cutOff';
import { changes, me } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { count, dateAndTime } from '../text/format';
import { authorText, outageWords } from '../text/outages';
import { kindText } from '../text/sentences';
import { words } from '../text/words';
import { Icon } from './Icon';
import { Rows, SourceWithAddress } from './lists';
import { Note, Pending, Title } from './parts';
import { StatusSwitch } from './StatusSwitch';

/** The map marks every outage. Only the newest are named there too. */
const mostNamed = 30;

export function OutagesView() {
  const say = outageWords();
  const answer = useAnswer(() => ask<Outage[]>('outages'), [changes.status.value, changes.catalog.value]);
  const outages = answer.value ?? [];
  useScene({ focus: 'all', pins: outages.slice(0, mostNamed).flatMap(pinOf) });

  return (
    <>
      <div>
        <Title>{say.tab}</Title>
        <p class="quiet small">{say.lead}</p>
      </div>
      <Pending answer={answer} />
      {answer.value?.length === 0 && (
        <div class="empty">
          <Icon name="complete" />
          <strong>{say.empty}</strong>
          <p class="quiet">{say.emptyHint}</p>
        </div>
      )}
      {outages.length > 0 && (
        <Rows items={outages} atFirst={20} row={(outage) => <OutageRow key={statusRoute(outage)} outage={outage} />} />
      )}
      {cutOff.value.length > 0 && (
        <section>
          <h2 class="spread">{say.cutOff}<small>{count(cutOff.value.length)}</small></h2>
          <Rows
            items={cutOff.value}
            row={({ id, address }) => <li key={id}><SourceWithAddress id={id} address={address} /></li>}
          />
        </section>
      )}
      {outages.length > 0 && me.value?.role !== 'write' && <p class="quiet small">{words().change.readOnly}</p>}
    </>
  );
}

/** A stray outage has no view. */
function linkOf({ kind, network, id }: Outage): string | undefined {
  if (kind === null) return undefined;
  return network === null ? links.source(id) : links.pipe(network, id);
}

function pinOf(outage: Outage): Pin[] {
  return outage.location ? [{ at: outage.location, look: 'chosen', title: outage.id, link: linkOf(outage) }] : [];
}

function statusRoute({ network, id }: Outage): string {
  return network === null ? path`sources/${id}/status` : path`networks/${network}/pipes/${id}/status`;
}

function OutageRow({ outage }: { outage: Outage }) {
  const say = outageWords();
  const { kind, network, id, address, reason, changedBy, list, since, until } = outage;
  const facts = [
    [say.why, reason],
    [say.who, changedBy === null ? say.byList(list ?? '') : authorText(changedBy)],
    [say.since, dateAndTime(since)],
    [say.until, until === null ? say.untilEnded : dateAndTime(until)],
  ];

  return (
    <li class="outage">
      <div>
        {kind === null ? <b class="id">{id}</b> : <a class="id" href={linkOf(outage)}>{id}</a>}
        <p class="quiet small id">{[kind && kindText(kind), address, network].filter(Boolean).join(' · ')}</p>
      </div>
      {kind === null && <Note>{say.stray}</Note>}
      <dl class="small">
        {facts.map(([name, value]) => value && <div key={name}><dt>{name}</dt><dd class="id">{value}</dd></div>)}
      </dl>
      {me.value?.role === 'write' && (
        <StatusSwitch
          action={network === null ? words().source.putBack : words().pipe.reopen}
          subject={id}
          route={statusRoute(outage)}
          change={network === null ? { inService: true } : { open: true }}
        />
      )}
    </li>
  );
}
