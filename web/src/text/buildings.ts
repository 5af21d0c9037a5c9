// The words for hospitals and other buildings that plans try to keep supplied.
import type { BuildingSupply } from '../api/messages';
import { language } from '../state/preferences';
import { pressure } from './format';

const nameOf = ({ name, buildingId }: BuildingSupply) => name ?? buildingId;

const en = {
  spared: (building: BuildingSupply) =>
    `It would leave ${nameOf(building)} ${pressure(building.pressureM)} of the ${pressure(building.requiredHeadM)} that it needs.`,
  short: (building: BuildingSupply) =>
    `${nameOf(building)} needs ${pressure(building.requiredHeadM)} at its main, and will have ${pressure(building.pressureM)}. Warn it that its water may fail.`,
  risk: (withoutFire: boolean): string => (withoutFire ? 'Short of pressure even with no fire' : 'Short of pressure in a fire nearby'),
};

const ja: typeof en = {
  spared: (building) => `使うと ${nameOf(building)} の水圧が ${pressure(building.pressureM)} に下がります（必要 ${pressure(building.requiredHeadM)}）。`,
  short: (building) =>
    `${nameOf(building)} の配水管水圧が ${pressure(building.pressureM)} に下がります（必要 ${pressure(building.requiredHeadM)}）。出水不良のおそれを連絡してください。`,
  risk: (withoutFire) => (withoutFire ? '平常時でも水圧不足' : '近隣の火災で水圧不足'),
};

export const buildingWords = () => (language.value === 'ja' ? ja : en);
