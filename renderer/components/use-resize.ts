import { watch, type WatchSource } from 'vue';

/** Calls `onResize` whenever the element changes size, for as long as the component lasts. */
export function useResize(
  source: WatchSource<Element | null | undefined>,
  onResize: (size: DOMRectReadOnly) => void,
): void {
  watch(source, (element, _previous, onCleanup) => {
    if (!element) return;
    const observer = new ResizeObserver(([{ contentRect }]) => onResize(contentRect));
    observer.observe(element);
    onCleanup(() => observer.disconnect());
  });
}
