// Tones made in the browser, so that nothing has to load before one can be heard.
import { signal } from '@preact/signals';

const melodies = {
  fire: [660, 880, 1100],
  change: [990, 660, 990, 660],
};
const noteS = 0.2;

/** A browser plays nothing until the page has been touched or typed in. */
export const isSoundBlocked = signal(true);

let output: AudioContext | undefined;

/** Takes the first chance to unblock sound, and any later one if the browser blocks it again. */
export function prepareSound(): void {
  if (output) return;

  const audio = (output = new AudioContext());
  const note = () => (isSoundBlocked.value = audio.state !== 'running');
  audio.addEventListener('statechange', note);
  note();
  for (const gesture of ['click', 'keydown']) addEventListener(gesture, () => void audio.resume());
}

export function play(melody: keyof typeof melodies): void {
  if (output?.state !== 'running') return;

  for (const [index, frequency] of melodies[melody].entries()) {
    const start = output.currentTime + index * noteS;
    const tone = new OscillatorNode(output, { type: 'square', frequency });
    const loudness = new GainNode(output);
    loudness.gain.setValueAtTime(0.3, start).exponentialRampToValueAtTime(0.02, start + noteS);
    tone.connect(loudness).connect(output.destination);
    tone.start(start);
    tone.stop(start + noteS);
  }
}
