import { language } from '../state/preferences';
import { count, flow } from './format';

const en = {
  howTo: 'Find the fire on a numbered map, or its address in the index. The table under that map has its sources.',
  map: (n: number) => `Map ${n}`,
  maps: 'Maps to print',
  drawing: (done: number, all: number) => `Drawing maps: ${count(done)} of ${count(all)}`,
  prePlans: 'Pre-plans',
  prePlanNote: (lpm: number | undefined) =>
    `The sources for a fire in each 50 m cell, nearest first. They hold together${lpm ? ` at ${flow(lpm)} each` : ''}, `
    + 'but not beside another fire.',
  nearestFail: 'Nearest fail: take these, and no nearer one',
  short: 'Short: there are no more',
  struck: 'Out of service or cut off when printed',
  sources: (symbol: string) => `Sources: address, map and cell, available flow (${symbol})`,
  index: 'Sources by address, with map and cell',
  printed: (time: string) => `Outages as of ${time}`,
  address: 'Address',
  north: 'North is up.',
};

const ja: typeof en = {
  howTo: '火点を番号付きの図で探すか、住所を索引で引いてください。その図の下の表に、使う水利があります。',
  map: (n) => `第 ${n} 図`,
  maps: '印刷する図',
  drawing: (done, all) => `地図を作成中：${count(done)} / ${count(all)}`,
  prePlans: '事前計画',
  prePlanNote: (lpm) =>
    `50 m 区画ごとの使用水利を、近い順に示します。${lpm ? `各 ${flow(lpm)} で` : ''}同時に使えますが、`
    + '他の火災と重なる場合は保証されません。',
  nearestFail: '近い順では共倒れ：より近い水利は使わない',
  short: '水利不足：これ以上はない',
  struck: '印刷時点で使用不能または断水',
  sources: (symbol) => `水利：住所、図と区画、取水可能量（${symbol}）`,
  index: '住所別の水利索引（図と区画）',
  printed: (time) => `使用不能は ${time} 時点`,
  address: '住所',
  north: '上が北です。',
};

export const atlasWords = () => (language.value === 'ja' ? ja : en);
