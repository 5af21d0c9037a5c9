import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Calibration, SuspectValve } from '../api/calibration';
import { ask } from '../api/client';
import { LayerKey } from '../map/Legend';
import { scene, useScene, type Pin } from '../map/scene';
import { changes } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { count, dateAndTime, percent, pressure, pressureDifference } from '../text/format';
import { words } from '../text/words';
import { FitChart } from './FitChart';
import { Rows, SourceWithAddress } from './lists';
import { Facts, Note, Pending, Title } from './parts';

const valvesOnMap = 5;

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
      {reports.length > 0 && <div class="panel-key small"><LayerKey layer="trust" /></div>}
      {answer.value?.length === 0 && <p class="empty quiet">{say.none} <code>hydrant-dispatch calibrate</code></p>}
      {reports.map((report) => <Report key={report.network} report={report} />)}
    </>
  );
}

function pinsOf({ suspects, testNext }: Calibration): Pin[] {
  const say = words().calibration;
  const valves = suspects.slice(0, valvesOnMap).flatMap(({ location, linkId, seems }): Pin[] =>
    location ? [{ at: location, look: 'suspect', title: linkId, note: say.seems[seems] }] : []);
  const hydrants = testNext.flatMap(({ location, hydrantId }, index): Pin[] =>
    location ? [{ at: location, look: 'to-test', rank: index + 1, sourceId: hydrantId }] : []);
  return [...valves, ...hydrants];
}

function Report({ report }: { report: Calibration }) {
  const { calibration: say, plan } = words();
  const { network, heldOut, tests, loggers } = report;
  const leftOut = tests.filter(({ verdict }) => verdict !== 'trusted');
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
      <Section title={say.suspects} aside={say.chance} items={report.suspects} row={(valve) => (
        <><Valve network={network} valve={valve} />{percent(valve.chance)}</>
      )} />
      <Section title={say.testNext} aside={say.gain} items={report.testNext} row={({ hydrantId, address, gain }, index) => (
        <><span>{index + 1}. <SourceWithAddress id={hydrantId} address={address} /></span>{count(100 * gain, 1)}%</>
      )} />
      <Section title={say.distrusted} items={leftOut} row={({ hydrantId, address, residual }) => (
        <>
          <SourceWithAddress id={hydrantId} address={address} />
          <span class="loss small">{say.against(pressure(residual.measuredM), metres(residual.afterM))}</span>
        </>
      )} />
      <Section title={say.loggers} aside={say.loggerError} items={furthestFirst} row={({ site, beforeM, afterM }) => (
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

interface SectionProps<T> {
  title: string;
  aside?: string;
  items: T[];
  row: (item: T, index: number) => ComponentChildren;
}

/** Left out where it has no rows. */
function Section<T>({ title, aside, items, row }: SectionProps<T>) {
  if (items.length === 0) return null;

  return (
    <section>
      <h2 class="spread">{title}<small>{aside}</small></h2>
      <Rows items={items} row={(item, index) => <li key={index} class="spread">{row(item, index)}</li>} />
    </section>
  );
}
