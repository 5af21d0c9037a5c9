import type { HydrantTest } from '../api/calibration';
import { date, figure, unit } from '../text/format';
import { words } from '../text/words';

export function FlowTests({ tests }: { tests: HydrantTest[] }) {
  const { calibration: say, sheet } = words();
  const headings = [[say.flow, 'flow'], [sheet.static, 'pressure'], [sheet.residual, 'pressure']] as const;
  return (
    <section>
      <h2>{say.tests}</h2>
      <table class="table flow-tests">
        <thead>
          <tr>
            <th scope="col">{say.date}</th>
            {headings.map(([name, quantity]) => <th key={name} scope="col">{name} ({unit(quantity).symbol})</th>)}
          </tr>
        </thead>
        <tbody>
          {tests.map(({ testedAt, flowHydrantId, verdict, flowLpm, staticM, residualM }, index) => (
            <tr key={index}>
              <th scope="row">
                <span>{testedAt === null ? '–' : date(testedAt)}</span>
                {flowHydrantId !== null && <span class="id quiet small">{say.drawnAt(flowHydrantId)}</span>}
                {verdict !== 'trusted' && <span class="quiet small">{say.verdict[verdict ?? 'unseen']}</span>}
              </th>
              <td>{figure('flow', flowLpm)}</td>
              <td>{staticM === null ? '–' : figure('pressure', staticM)}</td>
              <td>{figure('pressure', residualM)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
