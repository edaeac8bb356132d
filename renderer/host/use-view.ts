import { ref, shallowRef, toValue, watch, type MaybeRefOrGetter, type Ref } from 'vue';
import type { ParamsOf, ResultOf, Views } from '../../main/host/contract';
import { subscribe } from './link';

export type View<Name extends keyof Views> = NonNullable<ResultOf<Views[Name]>>;

export const isPageVisible = ref(!document.hidden);
document.addEventListener('visibilitychange', () => (isPageVisible.value = !document.hidden));

/**
 * One of the host's views, kept up to date while the calling component is mounted and the window can be seen. It is
 * null at first, and while `params` is. When the parameters change, the old value stays until the new one comes.
 */
export function useView<Name extends keyof Views>(
  name: Name,
  params: MaybeRefOrGetter<ParamsOf<Views[Name]> | null>,
): Readonly<Ref<View<Name> | null>> {
  const value = shallowRef<unknown>(null);
  watch(
    [() => JSON.stringify(toValue(params)), isPageVisible],
    ([text, isVisible], _previous, onCleanup) => {
      if (text === 'null') value.value = null;
      else if (isVisible) onCleanup(subscribe(name, JSON.parse(text), (next) => (value.value = next)));
    },
    { immediate: true },
  );
  return value as Ref<View<Name> | null>;
}
