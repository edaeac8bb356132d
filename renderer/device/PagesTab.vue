<script setup lang="ts">
import { formatQuantity } from '../../core/decode/describe';
import type { DeviceView } from '../../core/views/device';
import type { PageRow } from '../../core/views/registers';
import EmptyState from '../components/EmptyState.vue';
import { useView } from '../host/use-view';
import { useWorkspace } from '../stores/workspace';
import { showRegisterMenu } from './register-actions';

const { device } = defineProps<{ device: DeviceView }>();
const workspace = useWorkspace();
const rows = useView('device.pages', () => ({ device: device.name }));

function openMenu({ clientX: x, clientY: y }: MouseEvent, { name, address }: PageRow, page: number): Promise<void> {
  return showRegisterMenu({ x, y }, { device: device.name, name, address, page: device.pages > 1 ? page : null });
}
</script>

<template>
  <div v-if="rows?.length" class="scroll" tabindex="0">
    <table aria-label="PMBus pages">
      <thead>
        <tr class="caption">
          <th scope="col">Command</th>
          <template v-for="count in device.pages" :key="count">
            <th scope="col" class="first">Page {{ count - 1 }} raw</th>
            <th scope="col">Format</th>
            <th scope="col" class="right">Value</th>
          </template>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(row, index) in rows"
          :key="row.name"
          :class="{ limits: !row.isReading && rows[index - 1]?.isReading }"
        >
          <th scope="row" class="mono">
            <button
              tabindex="-1"
              class="link"
              @click="workspace.showRegister(device.name, { address: row.address, page: 0 })"
            >
              {{ row.name }}
            </button>
          </th>
          <template v-for="(cell, page) in row.cells" :key="page">
            <td class="mono first" @contextmenu.prevent="openMenu($event, row, page)">{{ cell?.raw ?? '–' }}</td>
            <td class="faint format">{{ cell?.quantity?.format }}</td>
            <td class="mono right" @contextmenu.prevent="openMenu($event, row, page)">
              {{ cell?.quantity ? formatQuantity(cell.quantity) : '' }}
              <span v-if="cell?.age" class="age">{{ cell.age }}</span>
            </td>
          </template>
        </tr>
      </tbody>
    </table>
  </div>
  <EmptyState v-else-if="rows" title="No values yet">Read the device, and its commands are listed here.</EmptyState>
</template>

<style scoped>
.age {
  color: var(--real);
  font: var(--size-small) var(--font-text);
}

table {
  border-spacing: 0;
  white-space: nowrap;
}

th,
td {
  height: 22px;
  padding: 0 10px;
  font-weight: inherit;
}

th {
  position: sticky;
  background: var(--surface);
}

th:not(.right) {
  text-align: left;
}

th:first-child {
  left: 0;
  z-index: 1;
}

thead th {
  top: 0;
  z-index: 2;
  border-bottom: 1px solid var(--line);
}

thead th:first-child {
  z-index: 3;
}

tbody tr:hover td {
  background: var(--hover);
}

.limits > * {
  border-top: 1px solid var(--line);
}

.first {
  border-left: 1px solid var(--line);
}

.format {
  font-size: var(--size-small);
}
</style>
