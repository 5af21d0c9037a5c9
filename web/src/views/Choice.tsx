import type { Signal } from '@preact/signals';

export function Choice<T extends string>({
  name,
  signal,
  options,
}: {
  name: string;
  signal: Signal<T>;
  options: [T, string][];
}) {
  return (
    <fieldset class="choice">
      <legend>{name}</legend>
      {options.map(([value, text]) => (
        <label key={value}>
          <input
            type="radio"
            name={options[0]?.[0]}
            checked={signal.value === value}
            onChange={() => (signal.value = value)}
          />
          {text}
        </label>
      ))}
    </fieldset>
  );
}
