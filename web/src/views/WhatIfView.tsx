import { useState } from 'preact/hooks';
import { ask } from '../api/client';
import type { GeoPoint } from '../api/messages';
import type { WhatIf } from '../api/resources';
import { planScene } from '../map/planScene';
import { useScene } from '../map/scene';
import { changes, openIncidents } from '../state/live';
import { go, links, parsePlace } from '../state/route';
import { useAnswer } from '../state/useAnswer';
import { unit } from '../text/format';
import { words } from '../text/words';
import { Comparison } from './Comparison';
import { ReportFire } from './desk/ReportFire';
import { onSubmit, Pending, Title } from './parts';
import { Basis, Refusals, Verdict, Warnings } from './PlanView';

interface Need {
  hydrantCount?: number;
  flowLpm?: number;
}

export function WhatIfView({ place }: { place: GeoPoint | null }) {
  const say = words().whatIf;
  const [need, setNeed] = useState<Need>({});
  const [badPlace, setBadPlace] = useState(false);
  const flowUnit = unit('flow');
  const written = place ? `${place.lat}, ${place.lon}` : '';

  // A figure counts as soon as it is entered, since the next step may be a click on the map.
  const enter = (name: keyof Need, perMetric: number) => (event: Event) => {
    const { valueAsNumber } = event.currentTarget as HTMLInputElement;
    setNeed({ ...need, [name]: Number.isNaN(valueAsNumber) ? undefined : Math.round(valueAsNumber / perMetric) });
  };

  const submit = onSubmit((field) => {
    const typed = parsePlace(field('place'));
    setBadPlace(typed === null);
    if (typed) go(links.whatIf(typed));
  });

  return (
    <>
      <div>
        <Title>{say.title}</Title>
        <p class="quiet small">{say.trial}</p>
      </div>
      <form class="what-if" onSubmit={submit}>
        <label class="field">{say.place}<input key={written} name="place" defaultValue={written} autocomplete="off" required /></label>
        <label class="field">{say.count}<input type="number" min="1" placeholder={say.byPolicy} onChange={enter('hydrantCount', 1)} /></label>
        <label class="field">
          {say.flow(flowUnit.symbol)}
          <input
            key={flowUnit.symbol}
            type="number"
            min="1"
            placeholder={say.byPolicy}
            defaultValue={need.flowLpm && Math.round(need.flowLpm * flowUnit.perMetric)}
            onChange={enter('flowLpm', flowUnit.perMetric)}
          />
        </label>
        <button>{say.submit}</button>
      </form>
      {badPlace && <p class="problem" role="alert">{say.badPlace}</p>}
      {place && <ReportFire trial={{ location: place, ...need }} />}
      {place ? <Trial key={JSON.stringify([place, need])} place={place} need={need} /> : <Hint />}
    </>
  );
}

function Hint() {
  useScene({});
  return <p class="empty quiet">{words().whatIf.hint}</p>;
}

function Trial({ place, need }: { place: GeoPoint; need: Need }) {
  const held = openIncidents.value?.map(({ id, plan }) => `${id} ${plan.version}`).join();
  const answer = useAnswer(() => ask<WhatIf>('what-if', { location: place, ...need }), [held, changes.status.value, changes.catalog.value]);
  const trial = answer.value;
  const fire = { at: place, look: 'trial' } as const;
  useScene(trial ? { ...planScene(JSON.stringify([place, need]), fire, trial.plan, []), drop: trial.pressureDrop } : { pins: [fire] });

  return (
    <>
      <Pending answer={answer} />
      {trial && (
        <>
          {trial.plan.status !== 'complete' && <Verdict plan={trial.plan} />}
          <Warnings plan={trial.plan} />
          <Comparison trial={trial} />
          <Refusals plan={trial.plan} />
          <Basis plan={trial.plan} />
        </>
      )}
    </>
  );
}
