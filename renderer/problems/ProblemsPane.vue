<script setup lang="ts">
import { computed } from 'vue';
import { searchFor } from '../../core/base/search';
import { baseName } from '../../core/board/files';
import { messageOf, RULES, type Finding, type Rule } from '../../core/tools/check/finding';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import SearchField from '../components/SearchField.vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useSource } from '../source/store';
import { useNotices } from '../stores/notices';
import { useWorkspace } from '../stores/workspace';
import { useKept } from '../stores/kept';
import { useProblems } from './store';

const MOST_SHOWN_OF_A_RULE = 100;

const problems = useProblems();
const search = useKept('problems.search', '');
const wantsSilenced = useKept('problems.wantsSilenced', false);
const source = useSource();
const showsSilenced = computed(() => wantsSilenced.value && problems.silenced.length > 0);

const groups = computed(() => {
  const isFound = searchFor(search.value);
  const found = (showsSilenced.value ? problems.silenced : problems.shown).filter((one) =>
    isFound(`${one.rule} ${one.place} ${messageOf(one)}`),
  );
  return (Object.keys(RULES) as Rule[])
    .map((rule) => ({ rule, findings: found.filter((one) => one.rule === rule) }))
    .filter(({ findings }) => findings.length > 0);
});

/** A blob's place ends in the path of a node. */
const shortPlace = ({ place }: Finding): string => baseName(place.replace(/:\/.*/s, ''));

async function follow({ place }: Finding): Promise<void> {
  const line = source.lineOf(place);
  if (line) source.showLine(line);
  else await useNotices().copy(place);
}
</script>

<template>
  <div class="pane">
    <div class="toolbar">
      <SearchField v-model="search" label="Find a problem" />
      <span class="grow" />
      <ToggleSwitch v-if="problems.silenced.length > 0" v-model="wantsSilenced">
        Show the {{ problems.silenced.length }} silenced
      </ToggleSwitch>
    </div>
    <div v-if="groups.length > 0" class="scroll">
      <section v-for="{ rule, findings } in groups" :key="rule" :aria-label="rule">
        <header class="row">
          <b>{{ rule }}</b>
          <span class="faint">{{ findings.length }}</span>
          <span class="muted clip grow">{{ RULES[rule] }}</span>
          <AppButton v-if="!showsSilenced" kind="quiet" @click="problems.toggle(rule)">Silence</AppButton>
          <AppButton v-else-if="problems.silencedRules.includes(rule)" kind="quiet" @click="problems.toggle(rule)">
            Bring back
          </AppButton>
          <span v-else class="faint">silenced by the board file</span>
        </header>
        <div v-for="(one, index) in findings.slice(0, MOST_SHOWN_OF_A_RULE)" :key="index" class="finding">
          <button
            type="button"
            class="mono link clip"
            :title="source.lineOf(one.place) ? 'Show in the source' : `Copy ${one.place}`"
            @click="follow(one)"
          >
            {{ shortPlace(one) }}
          </button>
          <p>
            {{ one.cause }}<br />
            <span class="good">Mend: {{ one.mend }}</span>
          </p>
          <AppButton
            v-if="one.device"
            kind="quiet"
            icon="chip"
            :label="`Show ${one.device}`"
            @click="useWorkspace().showDevice(one.device)"
          />
        </div>
        <p v-if="findings.length > MOST_SHOWN_OF_A_RULE" class="faint finding">Search for the others.</p>
      </section>
    </div>
    <EmptyState v-else icon="check" :title="search ? 'No problem matches' : 'All problems are silenced'" />
  </div>
</template>

<style scoped>
header {
  position: sticky;
  top: 0;
  height: 30px;
  padding: 0 6px 0 10px;
  background: var(--chrome);
  white-space: nowrap;
}

.finding {
  display: grid;
  grid-template-columns: minmax(0, 250px) minmax(50%, 1fr) var(--height-control);
  align-items: start;
  gap: 10px;
  padding: 5px 6px 5px 10px;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}

/* A long name is cut at its start, so that the line number stays. */
.link {
  direction: rtl;
  text-align: left;
}

p {
  user-select: text;
}
</style>
