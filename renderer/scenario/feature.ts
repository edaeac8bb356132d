import type { UiFeature } from '../stores/registry';
import { useStatus } from '../stores/status';
import ScenarioPane from './ScenarioPane.vue';
import { useScenario } from './store';

export default {
  bottomTabs: [
    {
      id: 'scenario',
      label: 'Scenario',
      order: 30,
      component: ScenarioPane,
      when: () => useStatus().hasSession && useScenario().choices.length > 0,
    },
  ],
  commands() {
    const scenario = useScenario();
    const shared = { menu: 'Board', group: 40 } as const;
    const { isLive } = useStatus();
    const enabled = isLive && scenario.chosenPath !== '' && scenario.state !== 'playing';
    return [
      { ...shared, id: 'scenario.open', label: 'Open a scenario…', enabled: isLive, run: scenario.open },
      { ...shared, id: 'scenario.play', label: 'Play the scenario', enabled, run: () => scenario.play() },
      { ...shared, id: 'scenario.step', label: 'Run its next line', enabled, run: () => scenario.play(true) },
    ];
  },
} satisfies UiFeature;
