import type { ComponentChildren } from 'preact';
import { ask, path } from '../api/client';
import type { DistrictDetail, Rating, Summary } from '../api/resources';
import { LayerKey, Mark } from '../map/Legend';
import { boundsOf } from '../map/scene';
import { changes } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { count, dateAndTime, figure, unit } from '../text/format';
import { worseningText } from '../text/sentences';
import { words } from '../text/words';
import { Facts, Note, Pending, SourceLink, Title } from './parts';

const mapSize = [700, 400] as const;

/** One district's night, laid out for A4. */
export function DistrictSheet({ name }: { name: string }) {
  const { sheet: say, nightly, plan } = words();
  const answer = useAnswer(() => ask<DistrictDetail>(path`districts/${name}`), [changes.nightly.value, changes.catalog.value]);
  const district = answer.value;
  const result = district?.result;
  const picture = useAnswer(async () => (district?.result ? draw(district) : null), [district]);

  return (
    <div class="desk">
      <p class="spread desk-tools">
        <a href={links.nightly}>← {nightly.title}</a>
        <button class="primary" disabled={!result || (!picture.value && !picture.error)} onClick={() => print()}>{say.print}</button>
      </p>
      <article class="sheet">
        <div class="sheet-head">
          <div>
            <p class="quiet">{say.title}</p>
            <Title><span class="id">{name}</span></Title>
          </div>
          {result && (
            <div class="quiet small">
              {district.population !== null && <p>{say.population(district.population)}</p>}
              <p>{nightly.computed(dateAndTime(result.finishedAt))}</p>
              <p>{result.networks.map((network) => plan.network(network.name, network.version)).join('; ')}</p>
            </div>
          )}
        </div>
        <Pending answer={answer} />
        {result === null && <p class="quiet">{nightly.notRun}</p>}
        {result && (
          <>
            {result.stale && <Note>{nightly.staleNote}</Note>}
            <figure class="sheet-map">
              <div>{picture.value ? <img src={picture.value} alt={nightly.layers.classes} /> : <Pending answer={{ ...picture, value: undefined }} />}</div>
              <figcaption><LayerKey layer="classes" /></figcaption>
            </figure>
            <Figures summary={result.summary} />
            <Attention ratings={district.ratings} />
            <section>
              <h2>{say.worse}</h2>
              {result.summary.worse.length === 0 && <p>{say.nothingWorse}</p>}
              <ul class="sheet-worse">{result.summary.worse.map((item, index) => <li key={index}><b>{item.id}</b> {worseningText(item)}</li>)}</ul>
            </section>
            <p class="quiet small">{nightly.lead} {say.caveat}</p>
          </>
        )}
      </article>
    </div>
  );
}

async function draw({ outline, ratings }: DistrictDetail): Promise<string> {
  const corners = outline?.coordinates.flat(2).map(([lon = 0, lat = 0]) => ({ lon, lat }));
  const { picture } = await import('../map/TownMap');
  return picture(boundsOf(corners ?? ratings), { outline, layer: 'classes' }, ...mapSize);
}

function Figures({ summary }: { summary: Summary }) {
  const { sheet: say, nightly } = words();
  const block = (title: string, rows: [ComponentChildren, number][]) => <section><h2>{title}</h2><Facts rows={rows.map(([name, value]) => [name, count(value)])} /></section>;
  const classes = [['AA', summary.classAa], ['A', summary.classA], ['B', summary.classB], ['C', summary.classC]] as const;
  return (
    <>
      <div class="sheet-figures">
        {block(nightly.layers.classes, classes.map(([name, value]) => [<><Mark name={name} />{name}</>, value]))}
        {block(nightly.layers.verdicts, [
          [nightly.verdict.pass, summary.article3Pass],
          [nightly.verdict['analysis-only'], summary.article3AnalysisOnly],
          [nightly.verdict.fail, summary.article3Fail],
        ])}
        {block(say.cells(summary.cells), [
          [nightly.cells.short, summary.cellsShort],
          [nightly.cells['nearest-fail'], summary.cellsNearestFail],
          [nightly.cells.uncovered, summary.cellsUncovered],
        ])}
        {block(nightly.layers.findings, [
          [nightly.findings['low-pressure'], summary.mainsLowPressure],
          [nightly.findings['high-pressure'], summary.mainsHighPressure],
          [nightly.findings['high-velocity'], summary.mainsHighVelocity],
        ])}
      </div>
      <p>
        {say.totals(summary.hydrants, summary.failingPairs)} {summary.fireFlowShare !== null && summary.fireFlowLpm !== null && say.fireFlow(summary.fireFlowShare, summary.fireFlowLpm)}
      </p>
    </>
  );
}

function Attention({ ratings }: { ratings: Rating[] }) {
  const { sheet: say, nightly, source, kind } = words();
  const weak = ratings
    .filter((rating) => rating.article3Verdict === 'fail' || !rating.inService || rating.badPartners.length > 0)
    .sort((one, other) => one.availableFlowLpm - other.availableFlowLpm);
  const metres = (value: number | null) => (value === null ? '–' : figure('pressure', value));
  const pressures = [say.static, say.residual, say.low].map((name) => [name, unit('pressure').symbol]);
  const headings = [[kind.hydrant], [say.available, unit('flow').symbol], ...pressures, [say.class], [say.verdict], [source.partners]];

  return (
    <section>
      <h2>{say.attention}</h2>
      <p class="quiet small">{weak.length > 0 ? say.attentionNote : say.allWell}</p>
      {weak.length > 0 && (
        <table class="table sheet-table">
          <thead>
            <tr>{headings.map(([name, symbol]) => <th key={name} scope="col">{name}{symbol && ` (${symbol})`}</th>)}</tr>
          </thead>
          <tbody>
            {weak.map((rating) => (
              <tr key={rating.hydrantId}>
                <th scope="row"><SourceLink id={rating.hydrantId} />{rating.inService || <small> {source.out}</small>}</th>
                <td>{figure('flow', rating.availableFlowLpm)}</td>
                <td>{metres(rating.staticPressureM)}</td>
                <td>{metres(rating.residualPressureM)}</td>
                <td>{metres(rating.residualPressureLowM && Math.max(rating.residualPressureLowM, 0))}</td>
                <td><Mark name={rating.nfpaClass} />{rating.nfpaClass}</td>
                <td>{nightly.verdict[rating.article3Verdict]} ({source.clause(rating.article3Clause)})</td>
                <td class="id">{rating.badPartners.map((id, index) => <>{index > 0 && ', '}<span key={id}>{id}</span></>)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}
