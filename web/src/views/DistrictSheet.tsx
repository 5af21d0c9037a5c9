import { useMemo, useState } from 'preact/hooks';
import type { DistrictPrePlans, Outage } from '../api/catalog';
import { ask, find, path } from '../api/client';
import type { Bounds, DistrictDetail, Source } from '../api/resources';
import { LayerKey } from '../map/Legend';
import { boundsOf } from '../map/scene';
import { changes } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { atlasWords } from '../text/atlas';
import { dateAndTime } from '../text/format';
import { words } from '../text/words';
import { Note, Pending, Title } from './parts';
import { paginate, withMargin, type AtlasPage } from './sheet/atlas';
import { MapPage, SourceIndex, type Atlas } from './sheet/AtlasPages';
import { Attention, Figures, Worse } from './sheet/Findings';
import { Overview, overviewSize, pageSize } from './sheet/SheetMaps';
import { usePictures } from './sheet/usePictures';

/** A whole city with no districts would otherwise be drawn at once, on a thousand pages. */
const mapsInVolume = 40;

interface Contents {
  district: DistrictDetail;
  prePlans: DistrictPrePlans | null;
  outages: Outage[];
  cutOff: Source[];
  readAt: Date;
}

async function read(name: string): Promise<Contents> {
  const [district, prePlans, outages, cutOff] = await Promise.all([
    ask<DistrictDetail>(path`districts/${name}`),
    find<DistrictPrePlans>(path`districts/${name}/preplans`),
    ask<Outage[]>('outages'),
    ask<Source[]>('outages/cut-off'),
  ]);
  return { district, prePlans, outages, cutOff, readAt: new Date() };
}

/** One district's night, laid out for A4: its findings, and then maps with pre-plans to work from. */
export function DistrictSheet({ name }: { name: string }) {
  const answer = useAnswer(() => read(name), [changes.nightly.value, changes.catalog.value, changes.status.value]);
  const result = answer.value?.district.result;
  return (
    <div class="desk">
      {answer.error !== undefined && <div class="desk-tools"><Pending answer={answer} /></div>}
      {answer.value && result ? <Sheet contents={answer.value} result={result} /> : (
        <>
          <p class="desk-tools"><a href={links.nightly}>← {words().nightly.title}</a></p>
          <article class="sheet">
            <Title><span class="id">{name}</span></Title>
            {result === null && <p class="quiet">{words().nightly.notRun}</p>}
            {answer.error === undefined && <Pending answer={answer} />}
          </article>
        </>
      )}
    </div>
  );
}

function Sheet({ contents, result }: { contents: Contents; result: NonNullable<DistrictDetail['result']> }) {
  const { sheet: say, nightly, plan } = words();
  const { district, prePlans, outages, cutOff, readAt } = contents;
  const pages = useMemo(() => paginate(prePlans?.cells ?? []), [prePlans]);
  const sources = prePlans?.sources ?? [];
  const closed = outages.filter(({ network }) => result.networks.some(({ name }) => name === network));
  const atlas: Atlas = {
    district,
    pages,
    sources,
    ratings: new Map(district.ratings.map((rating) => [rating.hydrantId, rating])),
    unusable: new Set([...sources.filter((source) => !source.inService), ...cutOff].map((source) => source.id)),
    closedSince: closed.filter(({ since }) => new Date(since) > new Date(result.finishedAt)).map(({ id }) => id),
    dates: `${nightly.computed(dateAndTime(result.finishedAt))} · ${atlasWords().printed(dateAndTime(readAt))}`,
  };

  const [skipped, setSkipped] = useState(0);
  const volume = pages.slice(skipped, skipped + mapsInVolume);
  const whole = { scene: { outline: district.outline, layer: 'classes' as const }, cutOff, ...overviewSize };
  const overview = usePictures(whole, extentOf(district, pages), [contents]);
  const places = volume.map((page) => withMargin(page.bounds));
  const maps = usePictures({ scene: {}, cutOff, ...pageSize }, places, [contents]);
  const isDrawn = overview.isOver && maps.isOver;

  return (
    <>
      <div class="desk-tools">
        <a href={links.nightly}>← {nightly.title}</a>
        {!isDrawn && <span class="small">{atlasWords().drawing(maps.pictures.length, volume.length)}</span>}
        {pages.length > mapsInVolume && <VolumeChoice maps={pages.length} choose={setSkipped} />}
        <button class="primary" disabled={!isDrawn} onClick={() => print()}>{say.print}</button>
      </div>
      <article class="sheet">
        <div class="sheet-head">
          <div>
            <p class="quiet">{say.title}</p>
            <Title><span class="id">{district.name}</span></Title>
          </div>
          <div class="quiet small">
            {district.population !== null && <p>{say.population(district.population)}</p>}
            <p>{nightly.computed(dateAndTime(result.finishedAt))}</p>
            <p>{result.networks.map((network) => plan.network(network.name, network.version)).join('; ')}</p>
          </div>
        </div>
        {result.stale && <Note>{nightly.staleNote}</Note>}
        {[overview, maps].some(({ error }) => error !== undefined) && (
          <p class="problem" role="alert">
            {words().map.incomplete}{' '}
            <button onClick={() => [overview, maps].forEach(({ retry }) => retry())}>{words().frame.retry}</button>
          </p>
        )}
        {pages.length > 0 && <p><b>{atlasWords().howTo}</b></p>}
        <figure class="sheet-map">
          <Overview picture={overview.pictures[0]} pages={pages} name={nightly.layers.classes} />
          <figcaption><LayerKey layer="classes" /></figcaption>
        </figure>
        <Figures summary={result.summary} />
        <Attention atlas={atlas} />
        <Worse summary={result.summary} />
        <p class="quiet small">{nightly.lead} {say.caveat}</p>
        {skipped === 0 && sources.length > 0 && <SourceIndex atlas={atlas} />}
        {volume.map((page, index) => (
          <MapPage key={page.number} atlas={atlas} page={page} picture={maps.pictures[index]} />
        ))}
      </article>
    </>
  );
}

/** What the first map shows; nothing for a district with no outline, no hydrant and no cell. */
function extentOf({ outline, ratings }: DistrictDetail, pages: AtlasPage[]): Bounds[] {
  const ofPages = pages.flatMap(({ bounds }) => [bounds.slice(0, 2), bounds.slice(2)]);
  const corners = [...(outline?.coordinates.flat(2) ?? []), ...ofPages].map(([lon = 0, lat = 0]) => ({ lon, lat }));
  const places = [...corners, ...ratings];
  return places.length > 0 ? [boundsOf(places)] : [];
}

function VolumeChoice({ maps, choose }: { maps: number; choose: (skipped: number) => void }) {
  const starts = Array.from({ length: Math.ceil(maps / mapsInVolume) }, (_, index) => index * mapsInVolume);
  return (
    <label class="small">
      {atlasWords().maps}{' '}
      <select onChange={(event) => choose(Number(event.currentTarget.value))}>
        {starts.map((start) => (
          <option key={start} value={start}>{start + 1}–{Math.min(start + mapsInVolume, maps)}</option>
        ))}
      </select>
    </label>
  );
}
