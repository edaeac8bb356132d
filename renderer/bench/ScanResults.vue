<script setup lang="ts">
import type { Finding } from '../../core/features/bench/stored/state';
import { hex, hexDigits } from '../../core/base/numbers';
import AppButton from '../components/AppButton.vue';
import { chooseFile } from '../files/dialogs';
import { useKept } from '../stores/kept';
import PlainTable from './PlainTable.vue';
import { useBench } from './store';

const { bus } = defineProps<{ bus: number; findings: readonly Finding[]; isUsable: boolean }>();
const bench = useBench();
/** What the user has typed in place of the first suggestion, by address. */
const typed = useKept<Record<number, string>>(`scan.${bus}.typed`, {});

function chipOf({ address, chips }: Finding): string {
  return typed.value[address] ?? chips[0] ?? 'unknown';
}

async function draft({ address }: Finding): Promise<void> {
  const filters = [{ name: 'Chip descriptions', extensions: ['yaml'] }];
  const suggestedName = `chip-${bus}-${hexDigits(address)}.yaml`;
  const path = await chooseFile({ purpose: 'save', title: 'Save a draft description', filters, suggestedName });
  if (path !== null) await bench.run('draft', bus, hex(address), path);
}
</script>

<template>
  <p v-if="findings.length === 0" class="muted">Nothing answers on bus {{ bus }}.</p>
  <PlainTable
    v-else
    :label="`Found on bus ${bus}`"
    :headings="[`Found on bus ${bus}`, 'May be', 'Because', 'On the board']"
  >
    <tr v-for="finding in findings" :key="finding.address">
      <td class="mono">{{ hex(finding.address) }}</td>
      <td>{{ finding.chips.join(', ') || '?' }}</td>
      <td class="muted">
        {{ finding.evidence }}
        <button
          v-if="finding.isUnasked"
          type="button"
          class="link"
          :disabled="!isUsable"
          @click="bench.run('identify', bus, hex(finding.address))"
        >
          Ask…
        </button>
      </td>
      <td v-if="finding.device">{{ finding.device }}</td>
      <td v-else>
        <div class="row">
          <input
            class="field mono"
            size="11"
            :value="chipOf(finding)"
            :aria-label="`Part at ${hex(finding.address)}`"
            spellcheck="false"
            @input="typed[finding.address] = ($event.target as HTMLInputElement).value.trim()"
          />
          <AppButton
            icon="plus"
            :disabled="!isUsable"
            @click="bench.run('add', bus, hex(finding.address), chipOf(finding))"
            >Add</AppButton
          >
          <AppButton
            v-if="finding.isPmbus"
            label="Saves a YAML description of what it supports"
            :disabled="!isUsable"
            @click="draft(finding)"
            >Draft…</AppButton
          >
        </div>
      </td>
    </tr>
  </PlainTable>
</template>
