import { useEffect, useRef } from 'preact/hooks';
import { notices, openIncidents, rejectedReports } from '../../state/live';
import { remembered } from '../../state/preferences';
import { isSoundBlocked, play, prepareSound } from '../../state/sound';
import { deskWords } from '../../text/desk';
import { Choice } from '../Choice';

const reminderMs = 30_000;

const sound = remembered<'off' | 'on'>('sound', 'off', 'on');

export function SoundChoice() {
  const say = deskWords().sound;
  return <Choice name={say.name} signal={sound} options={[['off', say.off], ['on', say.on]]} />;
}

/** Where the sound is on: one tune for each new fire, and another, again and again, while a notice stands. */
export function Announcer() {
  return sound.value === 'on' && openIncidents.value ? <Tunes /> : null;
}

function Tunes() {
  const open = openIncidents.value?.map(({ id }) => `incident ${id}`) ?? [];
  const fires = [...open, ...rejectedReports.value.map(({ id }) => `rejected ${id}`)];
  const heard = useRef(fires);
  const latestNoticeId = notices.value.at(-1)?.id;
  useEffect(prepareSound, []);

  useEffect(() => {
    if (fires.some((fire) => !heard.current.includes(fire))) play('fire');
    heard.current = fires;
  }, [fires.join()]);

  useEffect(() => {
    if (latestNoticeId === undefined) return undefined;

    play('change');
    const reminder = setInterval(() => play('change'), reminderMs);
    return () => clearInterval(reminder);
  }, [latestNoticeId]);

  return isSoundBlocked.value ? <p class="banner banner-not-ready small">{deskWords().sound.blocked}</p> : null;
}
