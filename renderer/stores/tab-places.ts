import { shallowReactive } from 'vue';
import type { Tab } from './registry';

/** What stands in a row of tabs: one tab, or a group of them. */
export interface TabPlace {
  id: string;
  label: string;
  tabs: Tab<never>[];
}

const lastOfGroup = shallowReactive(new Map<string, string>());

export function placesOf(tabs: readonly Tab<never>[]): TabPlace[] {
  const idOf = ({ group, id }: Tab<never>): string => group ?? id;
  return [...new Set(tabs.map(idOf))].map((id) => {
    const own = tabs.filter((tab) => idOf(tab) === id);
    return { id, label: own.length > 1 ? id : own[0].label, tabs: own };
  });
}

export function noteShown({ group, id }: Tab<never>): void {
  if (group) lastOfGroup.set(group, id);
}

/** A group opens on the tab that it showed last. */
export function tabAt({ id, tabs }: TabPlace): Tab<never> {
  return tabs.find((tab) => tab.id === lastOfGroup.get(id)) ?? tabs[0];
}
