import { useEffect } from 'preact/hooks';
import { setKey } from '../api/client';
import { connection, me } from '../state/live';
import { language, units } from '../state/preferences';
import { links, route } from '../state/route';
import { deskWords } from '../text/desk';
import { loggerWords } from '../text/loggers';
import { outageWords } from '../text/outages';
import { words } from '../text/words';
import { SoundChoice } from './desk/Announcer';
import { Icon } from './Icon';
import { Choice } from './Choice';
import { PressureUnitChoice } from './PressureUnitChoice';
import { SearchBox } from './SearchBox';

export function Header() {
  const say = words().frame;
  const view = route.value[0] ?? '';
  const tabs = [
    [say.incidents, links.incidents, ['', 'incidents', 'rejected']],
    [say.whatIf, links.whatIf(), ['what-if']],
    [outageWords().tab, links.outages, ['outages']],
    [say.nightly, links.nightly, ['nightly', 'districts']],
    [say.calibration, links.calibration, ['calibration']],
    [loggerWords().tab, links.pressures, ['pressures']],
    [deskWords().phones.tab, links.phones, ['phones']],
  ] as const;

  // On a phone the tabs may not all fit.
  useEffect(() => {
    document.querySelector('header [aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }, [view]);

  return (
    <header>
      <Brand />
      <nav aria-label={say.views}>
        {tabs.map(([text, link, views]) => <a key={link} href={link} aria-current={views.some((name) => name === view) ? 'page' : undefined}>{text}</a>)}
      </nav>
      <SearchBox />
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
