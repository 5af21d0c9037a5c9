import { language } from '../state/preferences';
import { count, flow } from './format';

const hydrants = (n: number) => (n === 1 ? '1 hydrant' : `${count(n)} hydrants`);

const en = {
  tab: 'Outages',
  lead: 'Sources out of service, and mains, valves and pumps reported closed.',
  empty: 'Nothing is out of service',
  emptyHint: 'Open a hydrant, a main or a valve on the map to report an outage.',
  why: 'Why',
  who: 'Who',
  since: 'Since',
  until: 'Until',
  untilEnded: 'Further notice',
  byMessage: 'Dispatch system',
  byList: (name: string) => `The imported list ${name}`,
  stray: 'Nothing on the map has this id, so no plan allows for it. Report it under the right id, and end this one.',
  endTime: 'Ends by itself at (optional)',
  cutOff: 'Hydrants cut off',
  isCutOff: 'No open main leads from it to a supply, so it gives no water.',
  seeAll: 'See the outages',
  today: (available: string) => `With the mains as they are today, its available flow is ${available}.`,
  crewOnIt: (truck: string | null, incident: string) =>
    `${truck ?? 'A crew'} is connected to it at incident ${incident}. Warn that crew before it is shut.`,
  crewSent: (truck: string | null, incident: string) =>
    `${truck ?? 'A crew'} has been given it at incident ${incident}, and will have to move.`,
  shutInModel: 'The model starts with it shut. Nobody has reported that.',
  closure: {
    ask: 'Who would lose water?',
    title: 'If it is shut',
    unsolved: 'The model gives no sound answer with it shut, so nobody can be shown to keep their water.',
    crews: 'Crews that would lose water',
    noCrew: 'No crew would lose water.',
    hydrants: (n: number) => `${hydrants(n)} would lose water`,
    noHydrant: 'No hydrant would be cut off or fall under the threshold.',
    at: (lpm: number) => `at ${flow(lpm)}`,
    untried: (n: number) => `${hydrants(n)} that depend on it least stay connected, but were not tried under a draw.`,
    basis: 'Crews as they flow now; each hydrant alone at the hour of highest demand. Tanks may still drain later.',
  },
};

const ja: typeof en = {
  tab: '使用不能',
  lead: '使用不能の水利と、閉止として登録された配水管・弁・ポンプです。',
  empty: '使用不能のものはありません',
  emptyHint: '地図で消火栓、配水管、弁を選ぶと登録できます。',
  why: '理由',
  who: '登録者',
  since: '開始',
  until: '終了予定',
  untilEnded: '未定',
  byMessage: '指令システム',
  byList: (name) => `取り込んだ台帳 ${name}`,
  stray: 'この番号は地図にないため、指定には反映されていません。正しい番号で登録し直し、これは解除してください。',
  endTime: '自動で解除する日時（任意）',
  cutOff: '断水中の消火栓',
  isCutOff: '水源につながる配水管がすべて閉じているため、取水できません。',
  seeAll: '閉止中の管を見る',
  today: (available) => `現在の管網の状態では、取水可能量は ${available} です。`,
  crewOnIt: (truck, incident) =>
    `事案 ${incident} の ${truck ?? '隊'} が部署しています。止める前に必ず連絡してください。`,
  crewSent: (truck, incident) => `事案 ${incident} の ${truck ?? '隊'} に指定済みのため、部署替えになります。`,
  shutInModel: 'モデルの初期状態が閉止です。閉止の登録はありません。',
  closure: {
    ask: '閉止の影響を調べる',
    title: '閉止した場合',
    unsolved: '閉止すると妥当な解析結果が得られないため、どの水利も安全を確認できません。',
    crews: '取水できなくなる隊',
    noCrew: '取水できなくなる隊はありません。',
    hydrants: (n) => `使えなくなる消火栓 ${count(n)} 基`,
    noHydrant: '断水したり、水圧が下限を下回ったりする消火栓はありません。',
    at: (lpm) => `${flow(lpm)} 取水時`,
    untried: (n) => `影響の小さい消火栓 ${count(n)} 基は断水しませんが、取水時の水圧は計算していません。`,
    basis: '隊は現在の取水状況で、消火栓は需要が最大の時刻に単独で計算しました。その後の配水池の水位低下は含みません。',
  },
};

export const outageWords = () => (language.value === 'ja' ? ja : en);

/** The server records a key as `key:NAME`, and the broker as `message`. */
export function authorText(changedBy: string): string {
  return changedBy === 'message' ? outageWords().byMessage : changedBy.replace(/^key:/, '');
}
