<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Moment } from '../../core/tools/explain/explanation';
import { clamp } from '../../core/base/numbers';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import { formatTimestamp } from '../components/format';
import ValueField from '../components/ValueField.vue';
import { request } from '../backend/link';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';
import { useRecording } from './store';
import { notATime, parseTimeNs } from './time';

const STEPS = 2000;

const recording = useRecording();
const app = useStatus();
const notices = useNotices();
/** Where the user has put the handle, until the backend has caught up. */
const wantedNs = ref<number | null>(null);
const positionNs = computed(() => wantedNs.value ?? recording.status?.positionNs ?? 0);
const startNs = computed(() => recording.file?.startNs ?? 0);
const lengthNs = computed(() => (recording.file?.endNs ?? 0) - startNs.value || 1);
const marks = computed(() => recording.file?.marks ?? []);
const previous = computed(() => marks.value.findLast(({ timeNs }) => timeNs < positionNs.value));
const next = computed(() => marks.value.find(({ timeNs }) => timeNs > positionNs.value));
const latest = computed(() => marks.value.findLast(({ timeNs }) => timeNs <= positionNs.value));

function shareOf(timeNs: number): number {
  return clamp((timeNs - startNs.value) / lengthNs.value, 0, 1);
}

function labelOf({ timeNs, device, text }: Moment): string {
  return `${formatTimestamp(timeNs)} s: ${device && `${device}: `}${text}`;
}

/** One request at a time, so that a drag does not queue up a replay for every pixel. */
async function goTo(timeNs: number | undefined): Promise<void> {
  if (timeNs === undefined) return;
  const isUnderWay = wantedNs.value !== null;
  wantedNs.value = timeNs;
  if (isUnderWay) return;
  try {
    for (let sentNs; sentNs !== wantedNs.value && recording.file;) await recording.seek((sentNs = wantedNs.value));
  } finally {
    wantedNs.value = null;
  }
}

function onTyped(text: string): void {
  const timeNs = parseTimeNs(text);
  if (timeNs === undefined) notices.show('error', notATime(text));
  else void goTo(timeNs);
}
</script>

<template>
  <footer class="timeline" aria-label="Timeline">
    <div class="track">
      <button
        v-for="(mark, index) in marks"
        :key="index"
        type="button"
        tabindex="-1"
        class="mark"
        :class="`is-${mark.kind}`"
        :style="{ left: `${100 * shareOf(mark.timeNs)}%` }"
        :title="labelOf(mark)"
        :aria-label="labelOf(mark)"
        @click="goTo(mark.timeNs)"
      />
      <input
        type="range"
        aria-label="Position"
        :max="STEPS"
        :value="Math.round(STEPS * shareOf(positionNs))"
        :aria-valuetext="`${formatTimestamp(positionNs)} s`"
        @input="goTo(startNs + (lengthNs * ($event.target as HTMLInputElement).valueAsNumber) / STEPS)"
      />
    </div>
    <div class="row">
      <AppButton icon="left" label="Previous event" :disabled="!previous" @click="goTo(previous?.timeNs)" />
      <AppButton icon="right" label="Next event" :disabled="!next" @click="goTo(next?.timeNs)" />
      <ValueField class="time right" label="Time in seconds" :value="formatTimestamp(positionNs)" @commit="onTyped" />
      <span class="faint total">of {{ formatTimestamp(startNs + lengthNs) }} s</span>
      <span v-if="recording.status?.isLive" class="grow clip good"
        >Running live from this moment. The recording is not changed.</span
      >
      <span v-else-if="recording.status?.problem" class="grow row warning" :title="recording.status.problem">
        <AppIcon name="warning" /><span class="clip">{{ recording.status.problem }}</span>
      </span>
      <span v-else class="grow clip muted">{{ latest ? labelOf(latest) : '' }}</span>
      <AppButton v-if="recording.status?.isLive" icon="undo" @click="goTo(positionNs)">Back to the recording</AppButton>
      <AppButton
        v-else-if="app.hasSession"
        kind="primary"
        icon="play"
        :disabled="recording.status?.isSeeking"
        @click="request('recording.carryOn', {})"
      >
        Carry on live
      </AppButton>
    </div>
  </footer>
</template>

<style scoped>
.timeline {
  flex: none;
  padding: 4px 10px 6px;
  border-top: 1px solid var(--line);
  background: var(--chrome);
}

/* The margin is half of the handle, so that a mark stands over the handle's middle. */
.track {
  position: relative;
  margin: 0 8px 4px;
  padding-top: 12px;
}

.track input {
  display: block;
  width: calc(100% + 16px);
  height: 16px;
  margin: 0 -8px;
}

.mark {
  position: absolute;
  top: 2px;
  width: 4px;
  height: 10px;
  border-radius: 1px;
  background: var(--line-strong);
  transform: translateX(-50%);
}

.is-warning {
  z-index: 1;
  background: var(--warning);
}

.is-fault {
  z-index: 2;
  background: var(--danger);
}

.is-note {
  z-index: 3;
  width: 9px;
  background: var(--accent);
  clip-path: polygon(0 0, 100% 0, 50% 100%);
}

.row > .time {
  flex: none;
  width: 112px;
  height: var(--height-control);
}

.total {
  margin-right: 12px;
  white-space: nowrap;
}
</style>
