import { useLayoutEffect, useRef } from 'preact/hooks';
import { links } from '../state/route';
import { Icon, type IconName } from '../views/Icon';
import { Badge } from '../views/parts';
import { placeLabels, type Box } from './labels';
import type { Pin } from './scene';
import type { TownMap } from './TownMap';

const icons: Record<Pin['look'], IconName | null> = {
  fire: 'fire',
  trial: 'fire',
  checked: 'complete',
  'off-mains': 'drop',
  unchecked: 'question',
  refused: 'cross',
  truck: 'truck',
  relay: 'arrow',
  chosen: null,
  suspect: 'valve',
  'to-test': null,
};

const isEssential = (pin?: Pin) => pin?.sourceId !== undefined && pin.look !== 'refused';

const controlsOver = (frame: Element) => [...frame.querySelectorAll('.legend, .map-buttons, .maplibregl-ctrl')];

function boxIn(frame: Element, element: Element): Box {
  const origin = frame.getBoundingClientRect();
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x - origin.x, y: y - origin.y, width, height };
}

/** The scene's marks, as elements above the map. The panel has the same links, so these stay out of the tab order. */
export function Pins({ map, pins }: { map: TownMap; pins: Pin[] }) {
  const layer = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const elements = [...(layer.current?.children ?? [])] as HTMLElement[];
    const labels = elements.map((element) => element.querySelector<HTMLElement>('.pin-label'));
    const frame = map.gl.getContainer().parentElement ?? document.body;

    function arrange() {
      const points = pins.map(({ at }) => map.gl.project([at.lon, at.lat]));
      const sizes = labels.map((label, index) =>
        label && { width: label.offsetWidth, height: label.offsetHeight, essential: isEssential(pins[index]) });
      const controls = controlsOver(frame).map((control) => boxIn(frame, control));
      const screen = { width: frame.clientWidth, height: frame.clientHeight, markRadius: 13, controls };
      const offsets = placeLabels(points, sizes, screen);
      points.forEach(({ x, y }, index) => {
        const [label, offset] = [labels[index], offsets[index]];
        elements[index]?.style.setProperty('translate', `${Math.round(x)}px ${Math.round(y)}px`);
        label?.style.setProperty('visibility', offset ? '' : 'hidden');
        if (offset) label?.style.setProperty('translate', `${Math.round(offset.x)}px ${Math.round(offset.y)}px`);
      });
    }

    arrange();
    map.gl.on('move', arrange);

    // The legend grows when it is opened.
    const sizeWatch = new ResizeObserver(arrange);
    for (const control of controlsOver(frame)) sizeWatch.observe(control);
    return () => {
      sizeWatch.disconnect();
      map.gl.off('move', arrange);
    };
  }, [pins]);

  return (
    <div class="pins" ref={layer} aria-hidden="true">
      {pins.map(({ look, rank, title, note, status, sourceId, incidentId, link }, index) => {
        const icon = icons[look];
        const own = sourceId === undefined ? incidentId && links.incident(incidentId) : links.source(sourceId);
        return (
          <a key={index} class={`pin pin-${look}`} href={link ?? own} tabIndex={-1}>
            <span class="pin-mark">{icon ? <Icon name={icon} /> : rank}</span>
            {title !== undefined && <span class="pin-label"><b>{title}</b>{note && <span>{note}</span>}{status && <Badge status={status} />}</span>}
          </a>
        );
      })}
    </div>
  );
}
