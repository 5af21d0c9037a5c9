import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Calibration, SuspectValve } from '../api/calibration';
import { ask } from '../api/client';
import { scene, useScene, type Pin } from '../map/scene';
import { changes } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { count, dateAndTime, percent, pressure, pressureDifference } from '../text/format';
import { words } from '../text/words';
import { FitChart } from './FitChart';
import { Facts, Note, Pending, SourceLink, Title } from './parts';

const rowsAtFirst = 5;

export function CalibrationView() {
  const say = words().calibration;
  const answer = useAnswer(() => ask<Calibration[]>('calibrations'), [changes.catalog.value]);
  const reports = answer.value ?? [];

  // Coming back from a hydrant, the map stays where it is.
  const [focus] = useState(scene.peek().layer ? undefined : ('all' as const));
  useScene({ layer: 'trust', focus, pins: reports.flatMap(pinsOf) });

  return (
    <>
      <div>
        <Title>{say.title}</Title>
        <p class="quiet small">{say.lead}</p>
      </div>
      <Pending answer={answer} />
      {answer.value?.length === 0 && <p class="empty quiet">{say.none} <code>hydrant-dispatch calibrate</code></p>}
      {reports.map((report) => <Report key={report.network} report={report} />)}
    </>
  );
}

function pinsOf({ suspects, testNext }: Calibration): Pin[] {
  const say = words().calibration;
  const valves = suspects.slice(0, rowsAtFirst).flatMap(({ location, linkId, seems }): Pin[] =>
    location ? [{ at: location, look: 'suspect', title: linkId, note: say.seems[seems] }] : []);
  const hydrants = testNext.flatMap(({ location, hydrantId }, index): Pin[] =>
    location ? [{ at: location, look: 'to-test', rank: index + 1, sourceId: hydrantId }] : []);
  return [...valves, ...hydrants];
}

function Report({ report }: { report: Calibration }) {
  const { calibration: say, plan } = words();
  const { network, heldOut, tests, loggers } = report;
  const distrusted = tests.filter(({ verdict }) => verdict === 'distrusted');
  const furthestFirst = [...loggers].sort((one, other) => (other.afterM ?? 0) - (one.afterM ?? 0));
  const metres = (value: number | null) => (value === null ? '–' : pressure(value));
  const error = (value: number | null) => (value === null ? '–' : pressureDifference(value));
  return (
    <>
      <section>
        <h2 class="spread">
          <span class="id">{plan.network(network, report.version)}</span>
          <small>{dateAndTime(report.calibratedAt)}</small>
        </h2>
        <Facts rows={[
          [say.tests, tests.length > 0 ? count(tests.length) : null],
          [say.loggers, loggers.length > 0 ? count(loggers.length) : null],
          [say.errorBefore, heldOut && pressureDifference(heldOut.before.meanM)],
          [say.errorAfter, heldOut && <b>{pressureDifference(heldOut.after.meanM)}</b>],
        ]} />
        {heldOut ? <p class="quiet small">{say.heldOut}</p> : <Note>{say.unchecked}</Note>}
      </section>
      {tests.length > 0 && <section><h2>{say.chart}</h2><FitChart tests={tests} /></section>}
      <Rows title={say.suspects} aside={say.chance} items={report.suspects} row={(valve) => (
        <><Valve network={network} valve={valve} />{percent(valve.chance)}</>
      )} />
      <Rows title={say.testNext} aside={say.gain} items={report.testNext} row={({ hydrantId, gain }, index) => (
        <><span>{index + 1}. <SourceLink id={hydrantId} /></span>{count(100 * gain, 1)}%</>
      )} />
      <Rows title={say.distrusted} items={distrusted} row={({ hydrantId, residual }) => (
        <><SourceLink id={hydrantId} />{say.against(pressure(residual.measuredM), metres(residual.afterM))}</>
      )} />
      <Rows title={say.loggers} aside={say.loggerError} items={furthestFirst} row={({ site, beforeM, afterM }) => (
        <><span class="id">{site}</span>{error(beforeM)} → {error(afterM)}</>
      )} />
    </>
  );
}

function Valve({ network, valve: { linkId, seems, fitted } }: { network: string; valve: SuspectValve }) {
  const say = words().calibration;
  return (
    <span>
      <a class="id" href={links.pipe(network, linkId)}>{linkId}</a> {say.seems[seems]}
      {fitted && <span class="quiet small"> · {say.inModel}</span>}
    </span>
  );
}

interface RowsProps<T> {
  title: string;
  aside?: string;
  items: T[];
  row: (item: T, index: number) => ComponentChildren;
}

/** A section that shows its first few rows, and is left out where it has none. */
function Rows<T>({ title, aside, items, row }: RowsProps<T>) {
  if (items.length === 0) return null;

  const rows = items.map((item, index) => <li key={index} class="spread">{row(item, index)}</li>);
  const rest = rows.slice(rowsAtFirst);
  return (
    <section>
      <h2 class="spread">{title}<small>{aside}</small></h2>
      <ul class="rows">{rows.slice(0, rowsAtFirst)}</ul>
      {rest.length > 0 && (
        <details><summary>{words().plan.showAll(rest.length)}</summary><ul class="rows">{rest}</ul></details>
      )}
    </section>
  );
}
