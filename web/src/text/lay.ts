// The words for hose, pumps and relays in a plan.
import { language } from '../state/preferences';
import { distance, pressure } from './format';

/** Less than this is not worth a mention. */
const leastClimbM = 2;

const en = {
  lay: (metres: number, hoses: number, lines: number) =>
    `${distance(metres)} lay · ${lines > 1 ? `${lines} lines of ` : ''}${hoses} ${hoses === 1 ? 'hose' : 'hoses'}`,
  pump: (metres: number, climbM?: number) => {
    const pump = `Pump at ${pressure(metres)}`;
    if (climbM === undefined) return `${pump}, if the ground is level`;
    if (Math.abs(climbM) < leastClimbM) return pump;
    return `${pump}, ${distance(Math.abs(climbM))} ${climbM > 0 ? 'uphill' : 'downhill'}`;
  },
  relay: (truck: string | null, alongM: number, outletM: number) =>
    `Relay after ${distance(alongM)}: ${truck ?? 'no truck'}, at ${pressure(outletM)}`,
  relays: (source: string) => `Relays ${source}`,
};

const ja: typeof en = {
  lay: (metres, hoses, lines) => `延長 ${distance(metres)}・ホース ${hoses} 本${lines > 1 ? ` × ${lines} 線` : ''}`,
  pump: (metres, climbM) => {
    const pump = `送水圧 ${pressure(metres)}`;
    if (climbM === undefined) return `${pump}（平坦と仮定）`;
    if (Math.abs(climbM) < leastClimbM) return pump;
    return `${pump}（${climbM > 0 ? '上り' : '下り'} ${distance(Math.abs(climbM))}）`;
  },
  relay: (truck, alongM, outletM) => `${distance(alongM)} 先で中継：${truck ?? '隊未定'}、${pressure(outletM)}`,
  relays: (source) => `${source} の中継`,
};

export const layWords = () => (language.value === 'ja' ? ja : en);
