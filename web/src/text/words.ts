import { language } from '../state/preferences';
import { en, type Words } from './en';
import { ja } from './ja';

/** A component that calls this is drawn again when the language changes. */
export function words(): Words {
  return language.value === 'ja' ? ja : en;
}
