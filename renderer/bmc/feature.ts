import type { Command, UiFeature } from '../stores/registry';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import EventLog from './EventLog.vue';
import SensorTable from './SensorTable.vue';
import { useBmc } from './store';

function bmcCommand(label: string, enabled: boolean, ...words: string[]): Command {
  const run = (): unknown => useConsole().run('bmc', ...words);
  return { id: `bmc.${words.join('.')}`, label, menu: 'Board', group: 20, enabled: enabled && useStatus().isLive, run };
}

export default {
  workspaceTabs: [
    { id: 'sensors', label: 'Sensors', group: 'BMC', order: 30, component: SensorTable, when: () => useBmc().running },
  ],
  bottomTabs: [{ id: 'events', label: 'BMC events', order: 25, component: EventLog, when: () => useBmc().running }],
  commands() {
    const { running, start } = useBmc();
    return [
      running ? bmcCommand('Stop the BMC', true, 'stop') : { ...bmcCommand('Start a BMC', true, 'start'), run: start },
      ...['on', 'off', 'cycle'].map((verb) => bmcCommand(`Host power ${verb}`, running, 'power', verb)),
    ];
  },
} satisfies UiFeature;
