// The server's codes as sentences. It may add codes, so each falls back to what was sent.
import { Refusal } from '../api/client';
import { isUnchecked, type Assignment, type Plan, type Skipped, type SourceKind, type Warning } from '../api/messages';
import type { LinkKind, Rating, Worsening } from '../api/resources';
import { buildingWords } from './buildings';
import { flow, pressure, velocity } from './format';
import { words } from './words';

/** The nightly run looks no further than this. */
export const flowCapLpm = 10_000;

/** A source's pressure, or why it has none. */
export function supplyText(order: Assignment): string {
  const reduced = order.wantedFlowLpm === undefined ? '' : `${flow(order.flowLpm)} · `;
  if (order.pressureM !== null) return reduced + pressure(order.pressureM);
  return isUnchecked(order) ? words().plan.unchecked : words().kind[order.kind];
}

export function whySkipped(source: Skipped, thresholdM: number): string {
  const say = words().skip;
  const { reason, hydrantId, limitingHydrantId: limiting = hydrantId, limitingJunctionId: junction, pressureM, heldByIncidentId: holder } = source;
  const device = source.limitingLinkId;
  if (device !== undefined) return reason === 'not-converged' ? say.unsound(device) : say.throttled(device);
  switch (reason) {
    case 'low-pressure':
      return whyTooLow(source);
    case 'negative-pressure':
      return junction === undefined ? reason : say.negative(junction);
    case 'cut-off':
      return limiting === hydrantId ? say[reason] : say.cutsOff(limiting);
    case 'held':
      return holder === undefined ? reason : say.held(holder);
    case 'thin-margin':
      if (pressureM === undefined) return say.wouldNotLast;
      return limiting === hydrantId ? say.thin(thresholdM) : say.thins(limiting, thresholdM);
    case 'protected-building':
      return source.building === undefined ? reason : buildingWords().spared(source.building);
    case 'longer-lay':
      return say.longerLay(source.hoseLayM);
    case 'small-volume':
    case 'not-converged':
    case 'no-crossing':
    case 'out-of-service':
    case 'blocked':
    case 'unchecked':
    case 'not-needed':
      return say[reason];
    default:
      return reason;
  }
}

function whyTooLow({ hydrantId, limitingHydrantId: limiting = hydrantId, limitingIncidentId, availableFlowLpm = 0 }: Skipped): string {
  const say = words().skip;
  if (limiting === hydrantId) return availableFlowLpm > 0 ? say.givesOnly(availableFlowLpm) : say.weak;

  const harmed = limitingIncidentId === undefined ? limiting : say.ofIncident(limiting, limitingIncidentId);
  return availableFlowLpm > 0 ? say.starvesAbove(harmed, availableFlowLpm) : say.starves(harmed);
}

export function warningText(warning: Warning, plan: Plan): string {
  const say = words().warning;
  const { code, message, hydrantId, truckId, junctionId, otherIncidentId: other } = warning;
  if (code === 'shortfall' || code === 'expired') return say[code];
  if (code === 'negative-pressure' && junctionId !== undefined) return say.negative(junctionId);
  if (code === 'building-short' && warning.building !== undefined) return buildingWords().short(warning.building);
  if (code === 'truck-elsewhere' && truckId !== undefined && other !== undefined) return say.elsewhere(truckId, other);
  return hydrantId === undefined ? message : sourceWarningText(warning, hydrantId, plan);
}

function sourceWarningText(warning: Warning, hydrantId: string, plan: Plan): string {
  const say = words().warning;
  const { code, message, truckId, minutes, flowLpm, otherIncidentId } = warning;
  switch (code) {
    case 'reduced-flow':
      return flowLpm === undefined ? message : say.reducedFlow(truckId, hydrantId, flowLpm, otherIncidentId);
    case 'long-lay':
      return say.longLay(hydrantId);
    case 'no-route':
      return say.noRoute(hydrantId);
    case 'no-crossing':
      return say.noCrossing(hydrantId);
    case 'relay':
      return truckId === undefined ? message : say.relay(truckId, hydrantId);
    case 'relay-unmanned':
      return say.relayUnmanned(hydrantId, flowLpm ?? 0);
    case 'taken-unsafe':
      return say.takenUnsafe(truckId, hydrantId, plan.assignments.find((order) => order.truckId === null)?.hydrantId);
    case 'taken-twice':
      return say.takenTwice(truckId, hydrantId);
    case 'taken-unknown':
      return say.takenUnknown(truckId, hydrantId);
    case 'low-intake': {
      const low = plan.basis.lowIntakes?.find((intake) => intake.hydrantId === hydrantId);
      return low === undefined ? message : say.lowIntake(hydrantId, low.intakePressureM, low.belowModelM);
    }
    case 'no-model':
      return say.noModel(hydrantId);
    case 'not-checked':
      return say.notChecked(hydrantId);
    case 'thin-margin':
      return say.thinMargin(hydrantId);
    case 'open-last':
      return say.openLast(hydrantId);
    case 'main-mismatch':
      return say.mainMismatch(hydrantId);
    case 'will-not-hold':
      return minutes === undefined ? message : say.willNotHold(hydrantId, minutes);
    case 'small-volume':
      return minutes === undefined ? message : say.smallVolume(hydrantId, minutes);
    case 'source-withdrawn': {
      const next = plan.assignments.find((order) => order.truckId === truckId);
      return next?.truckId ? say.moved(next.truckId, hydrantId, next.hydrantId) : say.withdrawn(truckId, hydrantId);
    }
    default:
      return message;
  }
}

export function worseningText({ kind, before, after }: Worsening): string {
  const { nightly, sheet, source } = words();
  const verdicts: Partial<Record<string, string>> = nightly.verdict;
  const change = (what: string, show: (value: string) => string) => `${what} ${show(before ?? '')} → ${show(after)}`;
  switch (kind) {
    case 'available-flow':
      return change(source.available, (value) => flow(Number(value)));
    case 'nfpa-class':
      return change(nightly.layers.classes, String);
    case 'article3':
      return change(nightly.layers.verdicts, (value) => verdicts[value] ?? value);
    case 'building-risk':
      return buildingWords().risk(after === 'without-fire');
    case 'failing-pair':
      return sheet.newPair(after);
    case 'low-pressure':
    case 'high-pressure':
      return `${nightly.findings[kind]} (${pressure(Number(after))})`;
    case 'high-velocity':
      return `${nightly.findings[kind]} (${velocity(Number(after))})`;
    default: {
      const cells: Partial<Record<string, string>> = nightly.cells;
      const gap = cells[kind.replace('cells-', '')];
      return gap === undefined ? `${kind}: ${after}` : `${gap}: ${sheet.moreCells(Number(after))}`;
    }
  }
}

export function availableFlow({ availableFlowLpm }: Pick<Rating, 'availableFlowLpm'>): string {
  return availableFlowLpm >= flowCapLpm ? words().source.atLeast(flow(flowCapLpm)) : flow(availableFlowLpm);
}

export function kindText(kind: SourceKind | LinkKind): string {
  return { ...words().kind, ...words().link }[kind];
}

export function errorText(error: unknown): string {
  const say = words().frame;
  if (!(error instanceof Refusal)) return say.unreachable;
  return error.status === 404 ? say.missing : `${say.failed} ${error.message}`;
}
