import type { GeoPoint } from './messages';

/** What one pressure logger read in its last four weeks. */
export interface Logger {
  site: string;
  hydrantId: string | null;
  network: string | null;
  location: GeoPoint | null;
  from: string;
  until: string;
  meanM: number;
  lowestM: number;

  /** Null where no whole day was logged. */
  dailySwingM: number | null;
}
