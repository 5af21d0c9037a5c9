// What the nightly run found in a district, in figures and tables.
import type { ComponentChildren } from 'preact';
import type { Rating, Summary } from '../../api/resources';
import { Mark } from '../../map/Legend';
import { me } from '../../state/live';
import { atlasWords } from '../../text/atlas';
import { count, figure, unit } from '../../text/format';
import { worseningText } from '../../text/sentences';
import { words } from '../../text/words';
import { Facts, SourceLink } from '../parts';
import type { Atlas } from './AtlasPages';

function Counts({ title, rows }: { title: string; rows: [ComponentChildren, number][] }) {
  return <section><h2>{title}</h2><Facts rows={rows.map(([name, value]) => [name, count(value)])} /></section>;
}

export function Figures({ summary }: { summary: Summary }) {
  const { sheet: say, nightly } = words();
  const { classAa: AA, classA: A, classB: B, classC: C, fireFlowShare, fireFlowLpm } = summary;
  const classes = [['AA', AA], ['A', A], ['B', B], ['C', C]] as const;
  return (
    <>
      <div class="sheet-figures">
        <Counts
          title={nightly.layers.classes}
          rows={classes.map(([name, value]) => [<><Mark name={name} />{name}</>, value])}
        />
        {me.value?.article3 && (
          <Counts title={nightly.layers.verdicts} rows={[
            [nightly.verdict.pass, summary.article3Pass],
            [nightly.verdict['analysis-only'], summary.article3AnalysisOnly],
            [nightly.verdict.fail, summary.article3Fail],
          ]} />
        )}
        <Counts title={say.cells(summary.cells)} rows={[
          [nightly.cells.uncovered, summary.cellsUncovered],
          [nightly.cells.short, summary.cellsShort],
          [nightly.cells['nearest-fail'], summary.cellsNearestFail],
        ]} />
        <Counts title={nightly.layers.findings} rows={[
          [nightly.findings['low-pressure'], summary.mainsLowPressure],
          [nightly.findings['high-pressure'], summary.mainsHighPressure],
          [nightly.findings['high-velocity'], summary.mainsHighVelocity],
        ]} />
      </div>
      <p>
        {say.totals(summary.hydrants, summary.failingPairs)}{' '}
        {fireFlowShare !== null && fireFlowLpm !== null && say.fireFlow(fireFlowShare, fireFlowLpm)}
      </p>
    </>
  );
}

export function Attention({ atlas }: { atlas: Atlas }) {
  const { sheet: say, source, kind, nightly } = words();
  const article3 = me.value?.article3 === true;
  const fails = (rating: Rating) =>
    (article3 ? rating.article3Verdict === 'fail' : rating.availableFlowLpm < rating.flowLpm);
  const weak = atlas.district.ratings
    .filter((rating) => fails(rating) || atlas.unusable.has(rating.hydrantId) || rating.badPartners.length > 0)
    .sort((one, other) => one.availableFlowLpm - other.availableFlowLpm);
  const sources = new Map(atlas.sources.map((one) => [one.id, one]));
  const metres = (value: number | null) => (value === null ? '–' : figure('pressure', Math.max(value, 0)));
  const pressures = [say.static, say.residual, say.low].map((name) => `${name} (${unit('pressure').symbol})`);
  const figures = [`${source.available} (${unit('flow').symbol})`, ...pressures];
  const verdicts = [say.class, ...(article3 ? [say.verdict] : []), nightly.pairs];

  const row = (rating: Rating) => {
    const { hydrantId: id, nfpaClass, article3Verdict: verdict } = rating;
    const why = sources.get(id)?.inService ? words().plan.cutOff : source.out;
    return (
      <tr key={id}>
        <th scope="row"><SourceLink id={id} />{atlas.unusable.has(id) && <small class="lacking"> {why}</small>}</th>
        <td class="sheet-text id">{sources.get(id)?.address}</td>
        <td>{figure('flow', rating.availableFlowLpm)}</td>
        <td>{metres(rating.staticPressureM)}</td>
        <td>{metres(rating.residualPressureM)}</td>
        <td>{metres(rating.residualPressureLowM)}</td>
        <td class="sheet-word"><Mark name={nfpaClass} />{nfpaClass}</td>
        {article3 && <td class="sheet-text">{nightly.verdict[verdict]} ({source.clause(rating.article3Clause)})</td>}
        <td class="sheet-text">{rating.badPartners.map((partner) => <span key={partner}>{partner} </span>)}</td>
      </tr>
    );
  };

  return (
    <section>
      <h2>{say.attention}</h2>
      <p class="quiet small">{weak.length > 0 ? say.attentionNote(article3) : say.allWell}</p>
      {weak.length > 0 && (
        <div class="sheet-wide">
          <table class="table sheet-table">
            <thead>
              <tr>
                <th scope="col">{kind.hydrant}</th>
                <th scope="col" class="sheet-text">{atlasWords().address}</th>
                {figures.map((name) => <th key={name} scope="col">{name}</th>)}
                {verdicts.map((name) => <th key={name} scope="col" class="sheet-text">{name}</th>)}
              </tr>
            </thead>
            <tbody>{weak.map(row)}</tbody>
          </table>
        </div>
      )}
    </section>
  );
}

export function Worse({ summary: { worse } }: { summary: Summary }) {
  const say = words().sheet;
  return (
    <section>
      <h2>{say.worse}</h2>
      {worse.length === 0 && <p>{say.nothingWorse}</p>}
      <ul class="sheet-worse">
        {worse.map((item, index) => <li key={index}><b>{item.id}</b> {worseningText(item)}</li>)}
      </ul>
    </section>
  );
}
