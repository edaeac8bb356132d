<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import { computed, watchEffect } from 'vue';
import type { Tab } from '../stores/registry';
import { noteShown, placesOf, tabAt } from '../stores/tab-places';

/** Only the chosen tab is mounted, so only it costs anything. Where that one is missing, the first stands in. */
const props = defineProps<{ name: string; tabs: Tab<never>[]; given?: object; inset?: boolean }>();
const chosen = defineModel<string>({ required: true });
const shown = computed(() => props.tabs.find(({ id }) => id === chosen.value) ?? props.tabs.at(0));
const places = computed(() => placesOf(props.tabs));
const place = computed(() => places.value.find(({ tabs }) => tabs.some(({ id }) => id === shown.value?.id)));

function choosePlace(id: string | number): void {
  const next = places.value.find((each) => each.id === id);
  if (next) chosen.value = tabAt(next).id;
}

watchEffect(() => shown.value && noteShown(shown.value));
</script>

<template>
  <TabsRoot class="pane" :model-value="place?.id" @update:model-value="choosePlace">
    <div class="bar" :class="{ inset }">
      <TabsList class="tabs" :aria-label="name">
        <TabsTrigger v-for="{ id, label } in places" :key="id" :value="id" class="tab">{{ label }}</TabsTrigger>
      </TabsList>
      <TabsRoot
        v-if="place && place.tabs.length > 1"
        :model-value="shown?.id"
        @update:model-value="chosen = String($event)"
      >
        <TabsList class="members" :aria-label="place.label">
          <TabsTrigger v-for="{ id, label } in place.tabs" :key="id" :value="id" class="member">{{
            label
          }}</TabsTrigger>
        </TabsList>
      </TabsRoot>
    </div>
    <TabsContent v-if="shown && place" :key="shown.id" :value="place.id" class="pane" tabindex="-1" :data-focus="name">
      <component :is="shown.component" v-bind="given" />
    </TabsContent>
  </TabsRoot>
</template>

<style scoped>
.bar {
  display: flex;
  flex: none;
  align-items: center;
  gap: 14px;
  height: var(--height-bar);
  padding: 0 8px 0 4px;
  box-shadow: inset 0 -1px var(--line);
  background: var(--chrome);
}

.inset {
  height: 28px;
  background: none;
}

.tabs {
  display: flex;
  height: 100%;
  overflow: auto hidden;
}

.members {
  display: flex;
  overflow: hidden;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  background: var(--surface);
}

.member {
  height: 21px;
}

.member[data-state='active'] {
  background: var(--selected);
  color: var(--text);
}

.tab,
.member {
  padding: 0 10px;
  color: var(--text-muted);
  white-space: nowrap;
}

.tab:hover,
.member:hover,
.tab[data-state='active'] {
  color: var(--text);
}

.tab[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
}

@media (max-width: 1100px) {
  .tab,
  .member {
    padding: 0 6px;
  }
}

[role='tabpanel'] {
  outline: none;
}
</style>
