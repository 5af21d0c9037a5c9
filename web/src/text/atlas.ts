import { language } from '../state/preferences';
import { count, flow } from './format';

const en = {
  howTo: 'Find the fire on a numbered map, or by address in the index. Its sources are under that map.',
  map: (n: number) => `Map ${n}`,
  maps: 'Maps to print',
  drawing: (done: number, all: number) => `Drawing maps: ${count(done)} of ${count(all)}`,
  prePlans: 'Pre-plans',
  prePlanNote: (lpm: number | undefined) =>
    `By 50 m cell, nearest first. They hold together${lpm ? ` at ${flow(lpm)} each` : ''}, for one fire at a time.`,
  closedSince: (ids: string) => `Closed since they were computed, so flows may be lower: ${ids}`,
  blank: 'Blank: another district, or far from the mains',
  nearestFail: 'Nearest fail: take no nearer one',
  short: 'Short',
  struck: 'Out of service or cut off',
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
    `50 m 区画ごとに近い順です。他に火災がなければ、${lpm ? `各 ${flow(lpm)} で` : ''}同時に使えます。`,
  closedSince: (ids) => `解析後に閉止された管があり、流量が下がるおそれがあります：${ids}`,
  blank: '空欄：他の地区、または配水管から遠い区画',
  nearestFail: '近い順では共倒れ：近くても他は使わない',
  short: '水利不足',
  struck: '使用不能・断水',
  sources: (symbol) => `水利：住所、図と区画、取水可能量（${symbol}）`,
  index: '住所別の水利索引（図と区画）',
  printed: (time) => `使用不能は ${time} 時点`,
  address: '住所',
  north: '上が北です。',
};

export const atlasWords = () => (language.value === 'ja' ? ja : en);
