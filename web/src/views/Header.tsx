import { useState } from 'preact/hooks';
import { find, path, setKey } from '../api/client';
import { connection, me } from '../state/live';
import { language, units } from '../state/preferences';
import { go, links, parsePlace, route } from '../state/route';
import { deskWords } from '../text/desk';
import { errorText } from '../text/sentences';
import { words } from '../text/words';
import { SoundChoice } from './desk/Announcer';
import { Icon } from './Icon';
import { Choice, onSubmit } from './parts';
import { PressureUnitChoice } from './PressureUnitChoice';

export function Header() {
  const say = words().frame;
  const view = route.value[0] ?? '';
  const tabs = [
    [say.incidents, links.incidents, ['', 'incidents', 'rejected']],
    [say.whatIf, links.whatIf(), ['what-if']],
    [say.nightly, links.nightly, ['nightly', 'districts']],
    [say.calibration, links.calibration, ['calibration']],
    [deskWords().phones.tab, links.phones, ['phones']],
  ] as const;
  return (
    <header>
      <Brand />
      <nav aria-label={say.views}>
        {tabs.map(([text, link, views]) => <a key={link} href={link} aria-current={views.some((name) => name === view) ? 'page' : undefined}>{text}</a>)}
      </nav>
      <Search />
      <span class="pulse">{words().connection[connection.value]}</span>
      <button class="menu-button" popovertarget="menu" title={say.settings}><Icon name="settings" /></button>
      <div class="menu" id="menu" popover="auto">
        <LanguageChoice />
        <Choice name={say.units} signal={units} options={[['metric', say.metric], ['us', say.us]]} />
        <PressureUnitChoice />
        <SoundChoice />
        <p>
          <span class="id">{me.value?.name}</span>
          <button onClick={() => setKey(null)}>{say.signOut}</button>
        </p>
      </div>
    </header>
  );
}

export function Brand() {
  return <span class="brand"><i /><span>HydrantDispatch</span></span>;
}

export function LanguageChoice() {
  return <Choice name={words().frame.language} signal={language} options={[['en', 'English'], ['ja', '日本語']]} />;
}

function Search() {
  const say = words().frame;
  const [problem, setProblem] = useState('');

  async function open(text: string) {
    const place = parsePlace(text);
    try {
      if (place) go(links.whatIf(place));
      else if (await find(path`sources/${text}`)) go(links.source(text));
      else if (await find(path`incidents/${text}`)) go(links.incident(text));
      else setProblem(say.notFound(text));
    } catch (error) {
      setProblem(errorText(error));
    }
  }

  return (
    <form class="search" role="search" onSubmit={onSubmit((field) => field('text') && open(field('text')))}>
      <Icon name="search" />
      <input name="text" type="search" autocomplete="off" placeholder={say.find} aria-label={say.find} onInput={() => setProblem('')} onBlur={() => setProblem('')} />
      {problem && <p class="problem" role="alert">{problem}</p>}
    </form>
  );
}
