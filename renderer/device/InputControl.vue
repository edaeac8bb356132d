<script setup lang="ts">
import { computed, ref } from 'vue';
import type { InputView } from '../../core/views/device';
import AppButton from '../components/AppButton.vue';
import { formatNumber, plainNumber } from '../components/format';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import ValueField from '../components/ValueField.vue';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';

const { device, input } = defineProps<{ device: string; input: InputView }>();
const shell = useConsole();
const status = useStatus();
const signal = computed(() => `${device}.${input.name}`);
/** Where the slider is, until the host has caught up with it. */
const dragged = ref<number | null>(null);
const shown = computed(() => dragged.value ?? input.value);

/** A round step that gives the slider some hundreds of places. */
const step = computed(() => 10 ** Math.floor(Math.log10((input.max - input.min || 1) / 150)));
const lowest = computed(() => formatNumber(Math.ceil(input.min / step.value) * step.value));

/** One command at a time is under way, and the last place always goes. */
async function drag(event: Event): Promise<void> {
  const isSending = dragged.value !== null;
  dragged.value = (event.target as HTMLInputElement).valueAsNumber;
  if (isSending) return;
  try {
    for (let sent; sent !== dragged.value;) await shell.run('set', signal.value, (sent = dragged.value));
  } finally {
    dragged.value = null;
  }
}
</script>

<template>
  <fieldset :disabled="!status.isLive">
    <div class="row">
      <span class="clip" :title="input.name">{{ input.name }}</span>
      <AppButton
        v-if="input.held"
        kind="quiet"
        icon="undo"
        class="release"
        :label="`Release ${input.name}, which is held at this value`"
        @click="shell.run('release', signal)"
      />
      <span class="grow" />
      <ToggleSwitch
        v-if="input.unit === '' && input.min === 0 && input.max === 1"
        :model-value="input.value !== 0"
        :aria-label="input.name"
        @update:model-value="shell.run('set', signal, Number($event))"
      >
        <span class="unit">{{ input.value ? 'high' : 'low' }}</span>
      </ToggleSwitch>
      <template v-else>
        <ValueField
          class="number right"
          :label="input.name"
          :value="formatNumber(shown)"
          @commit="shell.run('set', signal, plainNumber($event, input.unit))"
        />
        <span class="muted unit">{{ input.unit }}</span>
      </template>
    </div>
    <input
      v-if="input.unit !== ''"
      type="range"
      :aria-label="`${input.name} slider`"
      :min="lowest"
      :max="input.max"
      :step="step"
      :value="shown"
      @input="drag"
    />
  </fieldset>
</template>

<style scoped>
fieldset {
  min-width: 0;
  margin: 0 0 4px;
  padding: 0;
  border: 0;
}

.row {
  height: 22px;
}

.release {
  --height-control: 20px;
  color: var(--accent);
}

.row .number {
  flex: none;
  width: 72px;
}

.unit {
  flex: none;
  min-width: 24px;
  font-size: var(--size-small);
}

[type='range'] {
  display: block;
  width: 100%;
  height: 14px;
  margin: 1px 0 0;
  border-radius: 7px;
  background: linear-gradient(var(--line-strong), var(--line-strong)) center / 100% 2px no-repeat;
  outline-offset: 0;
  appearance: none;
}

[type='range']::-webkit-slider-thumb {
  width: 11px;
  height: 11px;
  border-radius: 50%;
  background: var(--accent);
  appearance: none;
}

[type='range']::-moz-range-thumb {
  width: 11px;
  height: 11px;
  border: 0;
  background: var(--accent);
}
</style>
