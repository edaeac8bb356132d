import { watch } from 'vue';
import { viewsArrived } from '../backend/use-view';
import { useStatus } from './status';

const POPUP = '[role="dialog"], [role="menu"]';
const CONTROL = ':is(input, button, select):enabled';
const TEXT_FIELD = 'input:not([type]):enabled, input[type="search"], textarea:enabled';
/** Where the keyboard starts, the best first. */
const HOMES = ['tree', 'workspace'];

/** A control that has had the keyboard, and all that was around it then, the nearest first. */
interface Trail {
  control: HTMLElement;
  ancestors: HTMLElement[];
}

function trailOf(control: HTMLElement): Trail {
  const ancestors: HTMLElement[] = [];
  for (let each = control.parentElement; each; each = each.parentElement) ancestors.push(each);
  return { control, ancestors };
}

function isUsable(element: HTMLElement): boolean {
  return element.isConnected && !element.matches(':disabled');
}

/** The list or first control in the element marked `data-focus="NAME"`, or else that element. */
export function focusTarget(name: string): HTMLElement | null {
  const marked = document.querySelector<HTMLElement>(`[data-focus="${name}"]`);
  return marked?.querySelector('.virtual-list, [data-focus-first]') ?? marked?.querySelector(CONTROL) ?? marked;
}

function home(): HTMLElement | null {
  const places = HOMES.map(focusTarget);
  return places.find(Boolean) ?? document.querySelector(`main ${CONTROL}`);
}

/** Lets an element that is no control hold the keyboard, from where Tab goes to the controls in it. */
function asRestingPlace(element: HTMLElement): HTMLElement {
  if (!element.hasAttribute('tabindex')) {
    element.tabIndex = -1;
    element.dataset.resting = '';
  }
  return element;
}

/** It is never a neighbouring button that does something else, since a second Enter would press that. */
function successorOf({ control, ancestors }: Trail, added: readonly Node[]): HTMLElement | null {
  const around = ancestors.find((each) => isUsable(each) && !each.matches(POPUP));
  if (!around || control.isConnected) return around ? asRestingPlace(around) : home();
  const label = control.getAttribute('aria-label');
  const alike = [...around.querySelectorAll<HTMLElement>(control.tagName)].filter(isUsable);
  const madeAgain = alike.find((each) => label !== null && each.getAttribute('aria-label') === label);
  const heir = madeAgain ?? alike.find((each) => each.parentElement === ancestors[0] && added.includes(each));
  if (heir) return heir;
  const region = ancestors.find(({ dataset }) => dataset.focus)?.dataset.focus;
  if (!around.closest(`main, header, footer, ${POPUP}`)) return (region ? focusTarget(region) : null) ?? home();
  const list = around.closest<HTMLElement>('.virtual-list') ?? around.querySelector<HTMLElement>('.virtual-list');
  return list ?? around.querySelector<HTMLElement>(TEXT_FIELD) ?? asRestingPlace(around);
}

/** Moves the keyboard somewhere near when its control goes or is disabled, where a browser would drop it on the page. */
class FocusKeeper {
  private latest: Trail | undefined;
  /** The latest outside any dialog or menu. */
  private onPage: Trail | undefined;
  /** A control that is disabled gets the keyboard back, unless the user has moved it from where it rests. */
  private awaited: { control: HTMLElement; restingPlace: HTMLElement } | undefined;
  private readonly observer = new MutationObserver((records) => void this.check(records));

  follow(control: HTMLElement): void {
    this.latest = trailOf(control);
    if (!control.closest(POPUP)) {
      this.onPage = this.latest;
      if (control !== this.awaited?.restingPlace) this.awaited = undefined;
    }
    this.observer.disconnect();
    // Only the way down to the control, since the rest of the page changes many times a second.
    const awaited = this.awaited ? [this.awaited.control, this.awaited.control.closest('fieldset')] : [];
    for (const each of [control, ...awaited]) if (each) this.observer.observe(each, { attributeFilter: ['disabled'] });
    for (const each of this.latest.ancestors)
      this.observer.observe(each, { childList: true, attributeFilter: ['disabled'] });
    if (control === this.awaited?.restingPlace) queueMicrotask(() => void this.check([]));
  }

  /** A click on plain text leaves the keyboard on the page, and taking it from there could end a selection. */
  letGo(): void {
    if (document.activeElement !== document.body || (this.latest && !isUsable(this.latest.control))) return;
    this.latest = this.onPage = this.awaited = undefined;
    this.observer.disconnect();
  }

  async goHome(): Promise<void> {
    await viewsArrived();
    if (document.activeElement === document.body) home()?.focus();
  }

  private async check(records: readonly MutationRecord[]): Promise<void> {
    const { awaited, latest } = this;
    if (awaited && awaited.restingPlace === latest?.control && isUsable(awaited.control))
      return awaited.control.focus({ preventScroll: true });
    if (!latest || isUsable(latest.control)) return;
    // What comes in its place may have to be fetched first, and whoever removed it may move the keyboard themselves.
    if (!latest.control.isConnected) await viewsArrived();
    if (this.latest !== latest || isUsable(latest.control)) return;
    const isPopupClosed = latest.ancestors
      .concat(latest.control)
      .some((each) => each.matches(POPUP) && !each.isConnected);
    this.recover(
      isPopupClosed ? this.onPage : latest,
      records.flatMap(({ addedNodes }) => [...addedNodes]),
    );
  }

  private recover(trail: Trail | undefined, added: readonly Node[]): void {
    const dialog = [...document.querySelectorAll<HTMLElement>('[role="dialog"]')].at(-1);
    if (dialog && !trail?.ancestors.includes(dialog)) return dialog.focus();
    const target = trail && isUsable(trail.control) ? trail.control : trail ? successorOf(trail, added) : home();
    if (target && trail?.control.matches(':disabled') && trail.control.isConnected)
      this.awaited = { control: trail.control, restingPlace: target };
    target?.focus({ preventScroll: true });
  }
}

/** Called once. */
export function keepFocus(): void {
  const keeper = new FocusKeeper();
  document.addEventListener('focusin', ({ target }) => target instanceof HTMLElement && keeper.follow(target));
  document.addEventListener('pointerup', () => keeper.letGo());
  const status = useStatus();
  watch([() => status.isKnown, () => status.boardCount], () => keeper.goHome(), { flush: 'post', immediate: true });
}
