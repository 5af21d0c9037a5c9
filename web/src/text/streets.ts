import { language } from '../state/preferences';

const en = {
  street: 'Street',
  tryFire: 'Click the map beside it to try a fire there.',
  relay: 'Relay pump',
  relayBy: (truck: string) => `${truck}: relay`,
  unmanned: 'No truck',
  longerLay: 'Needs more hose',
};

const ja: typeof en = {
  street: '道路',
  tryFire: '地図で道路沿いの地点をクリックすると、そこでの火災を試算します。',
  relay: '中継ポンプ',
  relayBy: (truck) => `${truck}：中継`,
  unmanned: '車両なし',
  longerLay: 'ホース延長が長い',
};

export const streetWords = () => (language.value === 'ja' ? ja : en);
