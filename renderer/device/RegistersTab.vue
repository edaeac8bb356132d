<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { hex } from '../../core/base/numbers';
import type { DeviceView } from '../../core/tools/views/device';
import type { FieldView, RegisterView } from '../../core/tools/views/registers';
import { searchFor } from '../../core/base/search';
import EmptyState from '../components/EmptyState.vue';
import SearchField from '../components/SearchField.vue';
import VirtualList from '../components/VirtualList.vue';
import { useView } from '../backend/use-view';
import { useWorkspace } from '../stores/workspace';
import { useKept } from '../stores/kept';
import FieldCells from './FieldCells.vue';
import { showRegisterMenu, type RegisterTarget } from './register-actions';
import RegisterCells from './RegisterCells.vue';

interface Line {
  register: RegisterView;
  field?: FieldView;
}

/** With no more than this many registers, the fields start unfolded and there is no need of a search. */
const FEW_REGISTERS = 8;

const { device } = defineProps<{ device: DeviceView }>();
const workspace = useWorkspace();
const page = useKept(`registers.${device.name}.page`, 0);
const search = useKept(`registers.${device.name}.search`, '');
const onlyChanged = useKept(`registers.${device.name}.onlyChanged`, false);
const active = useKept(`registers.${device.name}.row`, -1);
const toggled = useKept<Record<string, boolean>>(`registers.${device.name}.toggled`, {});
const list = ref<InstanceType<typeof VirtualList>>();
const view = useView('device.registers', () => ({ device: device.name, page: page.value }));
const registers = computed(() => view.value?.registers ?? []);
const isShort = computed(() => registers.value.length <= FEW_REGISTERS);

const isOpen = ({ name, fields }: RegisterView): boolean =>
  fields.length > 0 && (toggled.value[name] === true) !== isShort.value;

const lines = computed(() => {
  const isFound = searchFor(search.value);
  return registers.value
    .filter(({ changedFrom }) => changedFrom !== null || !onlyChanged.value)
    .filter(({ name, address, fields }) =>
      isFound([name, hex(address), ...fields.map((field) => field.name)].join(' ')),
    )
    .flatMap((register): Line[] => [
      { register },
      ...(isOpen(register) ? register.fields : []).map((field) => ({ register, field })),
    ]);
});

function targetOf({ register: { name, address } }: Line): RegisterTarget {
  return { device: device.name, name, address, page: device.pages > 1 ? page.value : null };
}

function toggle(register: RegisterView): void {
  toggled.value[register.name] = toggled.value[register.name] !== true;
  active.value = lines.value.findIndex((line) => line.register === register);
}

function activate(index: number): void {
  if (!list.value?.editActiveRow()) toggle(lines.value[index].register);
}

function onKey({ key }: KeyboardEvent): void {
  const register = lines.value[active.value]?.register;
  if (register && key === (isOpen(register) ? 'ArrowLeft' : 'ArrowRight')) toggle(register);
}

// The name may have passed to another chip since these were kept.
if (page.value >= device.pages) page.value = 0;

watchEffect(() => {
  const wanted = workspace.wantedRegister;
  if (!wanted || workspace.selectedDevice !== device.name) return;
  page.value = wanted.page < device.pages ? wanted.page : 0;
  if (view.value?.page !== page.value) return;
  search.value = '';
  onlyChanged.value = wanted.address === undefined;
  active.value = lines.value.findIndex(({ register }) => register.address === wanted.address);
  workspace.wantedRegister = null;
});
</script>

<template>
  <div class="pane">
    <div v-if="!isShort || device.pages > 1 || search || onlyChanged" class="toolbar">
      <SearchField v-model="search" class="grow" label="Find a register or field" />
      <label class="row muted" title="Only the settings that differ from their reset value">
        <input v-model="onlyChanged" type="checkbox" />Changed only
      </label>
      <select v-if="device.pages > 1" v-model="page" aria-label="Page">
        <option v-for="count in device.pages" :key="count" :value="count - 1">Page {{ count - 1 }}</option>
      </select>
    </div>
    <VirtualList
      v-if="lines.length > 0"
      ref="list"
      v-slot="{ index, tabindex }"
      v-model:active="active"
      role="grid"
      label="Registers"
      columns="40px minmax(110px, 190px) 52px 84px minmax(110px, 1fr)"
      :headings="['Addr', 'Register', 'Access', 'Raw', 'Value']"
      :count="lines.length"
      @activate="activate"
      @key="onKey"
      @menu="(index, at) => showRegisterMenu(at, targetOf(lines[index]), lines[index].field?.name)"
    >
      <FieldCells
        v-if="lines[index].field"
        :register="lines[index].register"
        :field="lines[index].field!"
        :target="targetOf(lines[index])"
        :tabindex="tabindex"
      />
      <RegisterCells
        v-else
        :register="lines[index].register"
        :target="targetOf(lines[index])"
        :is-open="isOpen(lines[index].register)"
        :tabindex="tabindex"
        @toggle="toggle(lines[index].register)"
      />
    </VirtualList>
    <EmptyState v-else-if="search" title="No register matches">Search by name, field or address.</EmptyState>
    <EmptyState v-else-if="onlyChanged" title="Nothing is changed">Every setting has its reset value.</EmptyState>
    <EmptyState v-else-if="view" title="No named registers">Use <code>i2cdump</code> in the console.</EmptyState>
  </div>
</template>
