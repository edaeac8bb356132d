<script setup lang="ts">
import { computed, onMounted } from 'vue';
import { faultLogReport } from '../../core/features/fault-log/report';
import { explanationAsText, readingsTable, timelineTable } from '../../core/tools/explain/text';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import EmptyState from '../components/EmptyState.vue';
import ReportTables from '../components/ReportTables.vue';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import { useNotices } from '../stores/notices';
import { useRecording } from './store';

const TONES = { fault: 'danger', warning: 'warning', note: 'note', info: 'muted' };

const recording = useRecording();
const { copy } = useNotices();
const explanation = useView('recording.explanation', {});
const readings = computed(() => (explanation.value ? readingsTable(explanation.value) : []));
const timeline = computed(() => (explanation.value ? timelineTable(explanation.value) : []));
const canSeek = computed(() => recording.showsFile && explanation.value?.timed === true);
const isBusy = computed(() => Boolean(recording.status?.job));

function explainNow(): Promise<void> {
  return request('recording.explain', {});
}

onMounted(() => recording.canRecord && !isBusy.value && explainNow());

function exportReport(): void {
  recording.exportFormat = 'html';
  recording.dialog = 'export';
}
</script>

<template>
  <div v-if="explanation" class="pane">
    <div class="row verdict" :class="{ 'has-fault': explanation.firstFault }">
      <AppIcon :name="explanation.firstFault ? 'bolt' : 'info'" :class="explanation.firstFault ? 'danger' : 'muted'" />
      <p class="grow" aria-label="Verdict">{{ explanation.verdict }}</p>
      <AppButton v-if="!recording.showsFile" icon="refresh" :disabled="isBusy" @click="explainNow">Refresh</AppButton>
      <AppButton icon="end" label="Export as an HTML report" @click="exportReport">Report</AppButton>
      <AppButton kind="quiet" icon="copy" label="Copy as text" @click="copy(explanationAsText(explanation))" />
    </div>
    <div class="columns">
      <div class="scroll side">
        <ul v-if="explanation.caveats.length > 0" class="muted" aria-label="What cannot be known">
          <li v-for="caveat in explanation.caveats" :key="caveat">{{ caveat }}</li>
        </ul>
        <ReportTables
          v-for="log in explanation.faultLogs"
          :key="log.device"
          class="log"
          :report="faultLogReport(log)"
        />
        <table v-if="timeline.length > 1" aria-label="What happened">
          <tr>
            <th v-for="heading in timeline[0]" :key="heading" class="caption">{{ heading }}</th>
          </tr>
          <tr v-for="(moment, index) in explanation.timeline" :key="index">
            <td v-if="explanation.timed" class="mono">
              <button
                v-if="canSeek"
                type="button"
                class="link"
                title="Go to this moment"
                @click="recording.seek(moment.timeNs)"
              >
                {{ timeline[index + 1][0] }}
              </button>
              <span v-else class="faint">{{ timeline[index + 1][0] }}</span>
            </td>
            <td>{{ moment.device }}</td>
            <td class="text" :class="TONES[moment.kind]">{{ timeline[index + 1].at(-1) }}</td>
          </tr>
        </table>
      </div>
      <div v-if="readings.length > 1" class="scroll side readings">
        <table aria-label="Last readings">
          <tr>
            <th v-for="heading in readings[0]" :key="heading" class="caption">{{ heading }}</th>
          </tr>
          <tr v-for="(row, index) in readings.slice(1)" :key="index">
            <td
              v-for="(cell, column) in row"
              :key="column"
              :class="{ mono: column === (explanation.firstFault ? 0 : 1) }"
            >
              {{ cell }}
            </td>
          </tr>
        </table>
      </div>
    </div>
  </div>
  <EmptyState v-else title="Why did a supply shut down?" icon="bolt">
    This goes through the status registers that have been read, and names the first fault.
    <template #actions><AppButton kind="primary" :disabled="isBusy" @click="explainNow">Explain</AppButton></template>
  </EmptyState>
</template>

<style scoped>
.verdict {
  flex: none;
  gap: 8px;
  padding: 8px 8px 8px 12px;
  border-bottom: 1px solid var(--line);
  font-weight: 600;
}

.verdict button {
  font-weight: normal;
}

.has-fault {
  background: var(--danger-soft);
}

.side {
  padding: 8px 12px;
}

.log {
  margin-bottom: 12px;
}

.readings {
  flex: 0 1 auto;
  max-width: 56%;
  border-left: 1px solid var(--line);
}

.readings th {
  white-space: normal;
}

ul {
  margin: 0 0 8px;
  padding-left: 18px;
  font-size: var(--size-mono);
}

table {
  border-collapse: collapse;
  font-size: var(--size-mono);
}

th,
td {
  padding: 2px 12px 2px 0;
  border-bottom: 1px solid var(--line);
  text-align: left;
  vertical-align: baseline;
  white-space: nowrap;
}

.text {
  width: 100%;
  white-space: normal;
}

.note {
  color: var(--accent);
}
</style>
