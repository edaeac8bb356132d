<script setup lang="ts">
import { computed, watch } from 'vue';
import { baseName } from '../../core/board/files';
import { counted } from '../../core/base/text';
import { STAGES } from '../../core/board/entity-manager/model';
import type { Story } from '../../core/features/platform/story';
import { useView } from '../backend/use-view';
import AppIcon from '../components/AppIcon.vue';
import EmptyState from '../components/EmptyState.vue';
import { rowsIn, useRowRange } from '../components/row-range';
import SearchField from '../components/SearchField.vue';
import StatusBadge from '../components/StatusBadge.vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import VirtualList from '../components/VirtualList.vue';
import { useModules } from '../modules/store';
import { showMenu, type Point } from '../stores/context-menu';
import { useWorkspace } from '../stores/workspace';
import { useKept, useKeptFields } from '../stores/kept';
import { usePlatform } from './store';

const OUTCOMES = {
  ok: { icon: 'check', tone: 'good', text: 'works' },
  value: { icon: 'info', tone: 'muted', text: 'set by you' },
  missing: { icon: 'warning', tone: 'warning', text: 'stops at' },
  unused: { icon: 'ring', tone: 'faint', text: 'no effect' },
} as const;

const platform = usePlatform();
const modules = useModules();
const workspace = useWorkspace();
const filter = useKeptFields('platform', { search: '', missingOnly: false });
const { wanted, follow } = useRowRange();
const active = useKept('platform.row', -1);
const table = useView('platform.stories', () => ({ ...filter, ...wanted.value }));
const chosen = computed(() => rowsAt(active.value)[0]);
watch(filter, () => (active.value = -1));

const rowsAt = (index: number): Story[] => rowsIn(table.value, index);

function openMenu(index: number, at: Point): void {
  for (const { module, device } of rowsAt(index)) {
    const goTo = device ? [{ label: `Go to ${device}`, run: () => workspace.showDevice(device) }] : [];
    if (module) showMenu(at, goTo, modules.menuFor(modules.all.find(({ name }) => name === module)));
  }
}
</script>

<template>
  <div class="pane">
    <div class="toolbar">
      <SearchField v-model="filter.search" label="Find an entry" />
      <ToggleSwitch v-model="filter.missingOnly">Missing only</ToggleSwitch>
      <span class="grow" />
      <span v-if="platform.summary" class="muted">
        {{ counted(platform.summary.boardCount, 'board') }} fitted<template v-if="platform.summary.unmatchedCount"
          >, {{ platform.summary.unmatchedCount }} not</template
        >
      </span>
      <StatusBadge v-if="table?.troubles" tone="warning" icon="warning">{{ table.troubles }} missing</StatusBadge>
    </div>
    <VirtualList
      v-if="table?.total"
      v-slot="{ index }"
      v-model:active="active"
      label="Entries"
      role="grid"
      columns="minmax(120px, 1.3fr) 110px 120px minmax(120px, 2fr)"
      :headings="['Sensor or entry', 'Type', 'Outcome', '']"
      :count="table.total"
      @range="follow"
      @menu="openMenu"
      @activate="rowsAt($event).forEach(({ device }) => device && workspace.showDevice(device))"
    >
      <template v-for="{ name, type, outcome, steps, remark } in rowsAt(index)" :key="name">
        <span class="clip" :title="name">{{ name }}</span>
        <span class="clip muted" :title="type">{{ type }}</span>
        <span class="row" :class="OUTCOMES[outcome].tone">
          <AppIcon :name="OUTCOMES[outcome].icon" :size="12" />
          {{ OUTCOMES[outcome].text }} {{ outcome === 'missing' ? steps.at(-1)?.stage : '' }}
        </span>
        <span class="clip muted" :title="remark">{{ remark }}</span>
      </template>
    </VirtualList>
    <EmptyState v-else-if="table" title="No entries to show">None passes the filters.</EmptyState>
    <section v-if="chosen" class="story" aria-label="How far it got">
      <p class="row">
        <b>{{ chosen.name }}</b>
        <span class="mono faint clip" :title="chosen.place">{{ baseName(chosen.place) }}</span>
      </p>
      <ol>
        <li v-for="stage in STAGES" :key="stage" class="faint">
          <template v-for="step in [chosen.steps.find((one) => one.stage === stage)]" :key="step?.text">
            <span class="row" :class="step && (step.isPassed ? 'good' : 'warning')">
              <AppIcon :name="!step ? 'ring' : step.isPassed ? 'check' : 'warning'" :size="12" />{{ stage }}
            </span>
            <span class="muted">{{ step?.text }}</span>
          </template>
        </li>
      </ol>
    </section>
  </div>
</template>

<style scoped>
.story {
  flex: none;
  padding: 8px 12px;
  border-top: 1px solid var(--line);
}

ol {
  display: flex;
  gap: 18px;
  margin: 6px 0 0;
  padding: 0;
}

li {
  display: grid;
  align-content: start;
  gap: 2px;
  min-width: 64px;
  overflow-wrap: anywhere;
}
</style>
