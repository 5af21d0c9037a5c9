import { language } from '../state/preferences';

const en = {
  street: 'Street',
  relay: 'Relay pump',
  relayBy: (truck: string) => `${truck}: relay`,
  unmanned: 'No truck',
};

const ja: typeof en = {
  street: '道路',
  relay: '中継ポンプ',
  relayBy: (truck) => `${truck}：中継`,
  unmanned: '車両なし',
};

export const streetWords = () => (language.value === 'ja' ? ja : en);
