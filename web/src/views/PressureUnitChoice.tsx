import { chosenPressureUnit, language, pressureUnit, pressureUnits } from '../state/preferences';

const legends = { en: 'Pressure', ja: '水圧の単位' };

export function PressureUnitChoice() {
  return (
    <fieldset class="choice">
      <legend>{legends[language.value]}</legend>
      {pressureUnits.map((symbol) => (
        <label key={symbol}>
          <input
            type="radio"
            name="pressure-unit"
            checked={pressureUnit.value === symbol}
            onClick={() => (chosenPressureUnit.value = symbol)}
          />
          {symbol}
        </label>
      ))}
    </fieldset>
  );
}
