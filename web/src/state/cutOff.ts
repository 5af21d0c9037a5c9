import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { ask } from '../api/client';
import type { Source } from '../api/resources';
import { changes } from './live';
import { useAnswer, type Answer } from './useAnswer';

/** The hydrants that are in service, but that closed mains leave without water. */
export const cutOff = signal<Source[]>([]);

/** Keeps `cutOff` current. The map does this for every view, since it is never taken down. */
export function useCutOffWatch(): Answer<Source[]> {
  const answer = useAnswer(() => ask<Source[]>('outages/cut-off'), [changes.status.value, changes.catalog.value]);
  useEffect(() => {
    cutOff.value = answer.value ?? [];
  }, [JSON.stringify(answer.value)]);
  return answer;
}
