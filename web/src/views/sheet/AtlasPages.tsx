// The pages that crews work from when the system is down.
import type { PrePlannedCell } from '../../api/catalog';
import type { DistrictDetail, Rating, Source } from '../../api/resources';
import { Mark } from '../../map/Legend';
import type { Picture } from '../../map/pictures';
import { atlasWords } from '../../text/atlas';
import { figure, unit, volume } from '../../text/format';
import { flowCapLpm } from '../../text/sentences';
import { words } from '../../text/words';
import { cellAt, columnNames, isInside, reference, rowNames, type AtlasPage } from './atlas';
import { PageMap } from './SheetMaps';

/** What every page draws on. */
export interface Atlas {
  district: DistrictDetail;
  pages: AtlasPage[];
  sources: Source[];
  ratings: Map<string, Rating>;

  /** The sources that are out of service or cut off now. */
  unusable: Set<string>;

  /** The links that the pre-plans took to be open, and that have been closed since. */
  closedSince: string[];

  /** When it was computed and printed, for a page that has been torn out. */
  dates: string;
}

const mostNamed = 6;
const some = (ids: string[]) => ids.slice(0, mostNamed).join(', ') + (ids.length > mostNamed ? ', …' : '');

export function MapPage({ atlas, page, picture }: { atlas: Atlas; page: AtlasPage; picture?: Picture }) {
  const say = atlasWords();
  const name = `${atlas.district.name} · ${say.map(page.number)}`;
  const named = new Set([...page.cells.values()].flatMap((cell) => cell.sourceIds));
  const listed = atlas.sources.filter(({ id, location }) => named.has(id) || cellAt(page.bounds, location));

  return (
    <section class="atlas-page">
      <h2 class="spread"><span class="id">{name}</span><small>{atlas.dates}</small></h2>
      <PageMap page={page} picture={picture} sources={atlas.sources} name={name} />
      <p class="atlas-note">
        <b>{say.prePlans}</b> {say.prePlanNote(atlas.district.ratings[0]?.flowLpm)} {say.north}
      </p>
      <div class="sheet-wide" role="group" aria-label={`${name} · ${say.prePlans}`} tabIndex={0}>
        <PrePlans page={page} unusable={atlas.unusable} />
      </div>
      <ul class="atlas-note atlas-key">
        <li><b class="atlas-warned">!</b> {say.nearestFail}</li>
        <li><b>–</b> {say.short}</li>
        <li><s>000</s> {say.struck}</li>
        <li>{say.blank}</li>
      </ul>
      {atlas.closedSince.length > 0 && <p class="atlas-note lacking">{say.closedSince(some(atlas.closedSince))}</p>}
      <h3>{say.sources(unit('flow').symbol)}</h3>
      <ul class="atlas-sources">
        {listed.map((source) => (
          <li key={source.id}>
            <Name source={source} atlas={atlas} />
            <span class="id">{source.address}</span>
            <span>{reference(atlas.pages, source.location)}</span>
            <span class="atlas-yield">{yieldOf(source, atlas)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Laid out as the map is, so that a finger finds the same place in both. */
function PrePlans({ page, unusable }: { page: AtlasPage; unusable: Set<string> }) {
  const rows = rowNames.filter((row) => columnNames.some((column) => page.cells.has(column + row)));
  return (
    <table class="atlas-plans">
      <thead>
        <tr><td />{columnNames.map((column) => <th key={column} scope="col">{column}</th>)}</tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row}>
            <th scope="row">{row}</th>
            {columnNames.map((column) => <Cell key={column} cell={page.cells.get(column + row)} unusable={unusable} />)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Cell({ cell, unusable }: { cell?: PrePlannedCell; unusable: Set<string> }) {
  if (!cell) return <td />;

  return (
    <td class={cell.nearestFail ? 'atlas-warned' : undefined}>
      {cell.nearestFail && <b>!</b>}
      {cell.sourceIds.map((id) => <p key={id} class="id">{unusable.has(id) ? <s>{id}</s> : id}</p>)}
      {cell.sourceIds.length < cell.wanted && <p>–</p>}
    </td>
  );
}

function Name({ source: { id, kind }, atlas }: { source: Source; atlas: Atlas }) {
  return <b class="id"><Mark name={kind} />{atlas.unusable.has(id) ? <s>{id}</s> : id}</b>;
}

/** A hydrant of another district has its flow on that district's sheet. */
function yieldOf({ id, kind, network, volumeM3 }: Source, { ratings, unusable }: Atlas): string {
  if (unusable.has(id)) return '–';
  if (kind !== 'hydrant') return volumeM3 === null ? words().kind[kind] : volume(volumeM3);
  if (network === null) return words().plan.unchecked;

  const rating = ratings.get(id);
  if (!rating) return '';
  return figure('flow', rating.availableFlowLpm) + (rating.availableFlowLpm >= flowCapLpm ? '+' : '');
}

/** So that 二丁目 is listed before 三丁目. */
const asDigit = (numeral: string) => String('一二三四五六七八九十'.indexOf(numeral) + 1 || numeral);

/** Crews are sent to an address, and the nearest one here leads them to the right map. */
export function SourceIndex({ atlas }: { atlas: Atlas }) {
  const { outline, name } = atlas.district;
  const isOwn = ({ id, location }: Source) => (outline ? isInside(outline, location) : atlas.ratings.has(id));
  const sortKey = ({ address, id }: Source) => address?.replace(/.(?=丁目)/, asDigit) ?? `\uffff${id}`;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const own = atlas.sources.filter(isOwn).sort((one, other) => collator.compare(sortKey(one), sortKey(other)));
  const position = ({ location }: Source) => `${location.lat.toFixed(5)}, ${location.lon.toFixed(5)}`;

  return (
    <section class="atlas-page">
      <h2 class="spread"><span class="id">{name} · {atlasWords().index}</span><small>{atlas.dates}</small></h2>
      <ul class="atlas-sources">
        {own.map((source) => (
          <li key={source.id}>
            <span class="id">{source.address}</span>
            <Name source={source} atlas={atlas} />
            <span class="atlas-yield">{reference(atlas.pages, source.location) ?? position(source)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
