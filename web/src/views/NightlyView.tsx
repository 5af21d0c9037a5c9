import { signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { ask } from '../api/client';
import type { District } from '../api/resources';
import { nightlyLayers, scene, useScene, type NightlyLayer } from '../map/scene';
import { changes } from '../state/live';
import { links } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { count, dateAndTime } from '../text/format';
import { words } from '../text/words';
import { Choice, Note, Pending, Title } from './parts';

const layer = signal<NightlyLayer>('classes');

export function NightlyView() {
  const say = words().nightly;
  const answer = useAnswer(() => ask<District[]>('districts'), [changes.nightly.value, changes.catalog.value]);
  const districts = answer.value ?? [];
  const results = districts.flatMap(({ result }) => result ?? []);
  const oldest = results.map((result) => result.finishedAt).sort()[0];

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
          <Choice name={say.show} signal={layer} options={nightlyLayers.map((name) => [name, say.layers[name]])} />
          <section>
            <h2>{say.districts}</h2>
            <table class="table">
              <thead>
                <tr>{[say.district, say.hydrants, say.failing, say.pairs, say.worse].map((heading) => <th key={heading} scope="col">{heading}</th>)}</tr>
              </thead>
              <tbody>
                {districts.map(({ name, result }) => (
                  <tr key={name}>
                    <th scope="row"><a class="id" href={links.district(name)}>{name}</a>{result?.stale && <span class="quiet small"> {say.stale}</span>}</th>
                    {result
                      ? [result.summary.hydrants, result.summary.article3Fail, result.summary.failingPairs, result.summary.worse.length].map((value, index) => <td key={index}>{count(value)}</td>)
                      : <td colSpan={4} class="quiet">{say.notRun}</td>}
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
