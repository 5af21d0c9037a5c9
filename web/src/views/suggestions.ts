// What the search box offers for a text.
import type { SearchAnswer, SearchMatch } from '../api/catalog';
import { path, patienceMs, send } from '../api/client';
import type { GeoPoint } from '../api/messages';
import { links, parsePlace } from '../state/route';
import { dateAndTime } from '../text/format';
import { searchWords } from '../text/search';
import { kindText } from '../text/sentences';
import { streetWords } from '../text/streets';

export interface Suggestion {
  link: string;
  name: string;
  kind: string;
  detail?: string | null;
  isUrgent?: boolean;
}

export interface Suggestions {
  options: Suggestion[];

  /** The one that is meant, where there is no doubt of it. */
  certain?: Suggestion;
  truncated: boolean;
}

export async function suggest(text: string, signal: AbortSignal): Promise<Suggestions> {
  const place = parsePlace(text);

  // Whole numbers such as "5 16" may as well be part of an address.
  if (place && !Number.isInteger(place.lat)) {
    const whatIf = whatIfAt(place);
    return { options: [whatIf], certain: whatIf, truncated: false };
  }

  const patience = AbortSignal.any([signal, AbortSignal.timeout(patienceMs)]);
  const response = await send('GET', path`search?q=${text}`, undefined, patience);
  const { items, truncated } = (await response.json()) as SearchAnswer;
  const options = [...items.map(describe), ...(place ? [whatIfAt(place)] : [])];
  const isCertain = options.length === 1 || isOnlyWholeId(items, text);
  return { options, certain: isCertain ? options[0] : undefined, truncated };
}

/** Whole ids come first. A hydrant and a main often have the same one, and then only the operator knows. */
function isOnlyWholeId([first, second]: SearchMatch[], text: string): boolean {
  if (first?.id === text) return second?.id !== text;
  return first?.exact === true && second?.exact !== true;
}

function whatIfAt(place: GeoPoint): Suggestion {
  return { link: links.whatIf(place), name: `${place.lat}, ${place.lon}`, kind: searchWords().whatIf };
}

function describe({ kind, network, id, address, location, openIncident, reportedAt }: SearchMatch): Suggestion {
  const say = searchWords();
  switch (kind) {
    case 'incident':
      return {
        link: links.incident(id),
        name: id,
        kind: openIncident ? say.openIncident : say.incident,
        detail: [address, reportedAt && dateAndTime(reportedAt)].filter(Boolean).join(' · '),
        isUrgent: openIncident,
      };
    case 'street':
      return { link: links.street(id, location ?? undefined), name: id, kind: streetWords().street, detail: address };
    case 'pipe':
    case 'valve':
    case 'pump':
      return { link: links.pipe(network ?? '', id), name: id, kind: kindText(kind), detail: network };
    default:
      return { link: links.source(id), name: id, kind: kindText(kind), detail: address };
  }
}
