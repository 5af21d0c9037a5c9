import { language } from '../state/preferences';

const en = {
  tab: 'Pressures',
  title: 'Logged pressures',
  lead: 'What each logger read in its last four weeks.',
  period: (from: string, until: string) => `Readings from ${from} to ${until}`,
  none: 'No logged pressures have been imported. Import them with',
  show: 'Show on the map',
  measures: { meanM: 'Mean', lowestM: 'Lowest', dailySwingM: 'Daily swing' },
  logger: 'Logger',
  noWholeDay: 'No whole day logged',
  offMap: 'not on the map',
};

const ja: typeof en = {
  tab: '実測水圧',
  title: '実測水圧',
  lead: '各測定点の、最後の4週間の記録です。',
  period: (from, until) => `測定期間：${from}〜${until}`,
  none: '水圧の記録はまだありません。次のコマンドで取り込みます：',
  show: '地図に表示',
  measures: { meanM: '平均', lowestM: '最低', dailySwingM: '日変動幅' },
  logger: '測定点',
  noWholeDay: '1日分の記録なし',
  offMap: '位置不明',
};

export const loggerWords = () => (language.value === 'ja' ? ja : en);
