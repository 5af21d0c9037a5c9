import { language } from '../state/preferences';
import { count } from './format';

const en = {
  label: 'Street, id, address or lat, lon',
  matches: 'Matches',
  incident: 'Incident',
  openIncident: 'Open incident',
  whatIf: 'What-if here',
  none: (text: string) => `Nothing has “${text}” in its name, id or address.`,
  more: 'There are more. Go on typing.',
  found: (n: number) => `${count(n)} found. Choose with the arrow keys and Enter.`,
};

const ja: typeof en = {
  label: '道路・番号・住所・緯度, 経度',
  matches: '候補',
  incident: '事案',
  openIncident: '対応中の事案',
  whatIf: 'この地点で試算',
  none: (text) => `名称・番号・住所に「${text}」を含むものはありません。`,
  more: 'ほかにもあります。続けて入力してください。',
  found: (n) => `候補は ${count(n)} 件です。矢印キーと Enter で選びます。`,
};

export const searchWords = () => (language.value === 'ja' ? ja : en);
