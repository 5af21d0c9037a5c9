import { signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { ask } from '../api/client';
import type { District, Summary } from '../api/resources';
import { LayerKey } from '../map/Legend';
import { nightlyLayers, scene, useScene, type NightlyLayer } from '../map/scene';
import { changes, me } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { count, dateAndTime } from '../text/format';
import { words } from '../text/words';
import { Choice } from './Choice';
import { Note, Pending, Title } from './parts';

type Column = [heading: string, figure: (summary: Summary) => number];

const layer = signal<NightlyLayer>('classes');

export function NightlyView() {
  const say = words().nightly;
  const answer = useAnswer(() => ask<District[]>('districts'), [changes.nightly.value, changes.catalog.value]);
  const districts = answer.value ?? [];
  const results = districts.flatMap(({ result }) => result ?? []);
  const oldest = results.map((result) => result.finishedAt).sort()[0];
  const article3 = me.value?.article3 === true;
  const layers = nightlyLayers.filter((name) => article3 || name !== 'verdicts');
  const columns: Column[] = [
    [say.hydrants, (summary) => summary.hydrants],
    ...(article3 ? [[say.failing, (summary) => summary.article3Fail] satisfies Column] : []),
    [say.pairs, (summary) => summary.failingPairs],
    [say.worse, (summary) => summary.worse.length],
  ];

  // Coming back from a hydrant on a nightly layer, the map stays where it is.
  const [focus] = useState(scene.peek().layer ? undefined : ('all' as const));
  useScene({ layer: layer.value, focus });

  return (
    <>
      <div>
        <Title>{say.title}</Title>
        <p class="quiet small">{say.lead}</p>
        {oldest && <p class="quiet small">{say.computed(dateAndTime(oldest))}</p>}
      </div>
      <Pending answer={answer} />
      {answer.value && results.length === 0 && <p class="empty quiet">{say.none} <code>hydrant-dispatch precompute</code></p>}
      {results.some((result) => result.stale) && <Note>{say.staleNote}</Note>}
      {results.length > 0 && (
        <>
          <Choice name={say.show} signal={layer} options={layers.map((name) => [name, say.layers[name]])} />
          <div class="panel-key small"><LayerKey layer={layer.value} /></div>
          <section>
            <h2>{say.districts}</h2>
            <table class="table">
              <thead>
                <tr>
                  <th scope="col">{say.district}</th>
                  {columns.map(([heading]) => <th key={heading} scope="col">{heading}</th>)}
                </tr>
              </thead>
              <tbody>
                {districts.map(({ name, result }) => (
                  <tr key={name}>
                    <th scope="row"><a class="id" href={links.district(name)}>{name}</a>{result?.stale && <span class="quiet small"> {say.stale}</span>}</th>
                    {result
                      ? columns.map(([heading, figure]) => <td key={heading}>{count(figure(result.summary))}</td>)
                      : <td colSpan={columns.length} class="quiet">{say.notRun}</td>}
                  </tr>
                ))}
              </tbody>
            </table>
          </section>
        </>
      )}
    </>
  );
}
