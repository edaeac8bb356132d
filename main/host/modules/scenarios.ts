import { z } from 'zod';
import type { Host } from '../host';
import { endpoint, pathParam, type HostModule } from '../module';
import { ScenarioPlayer } from '../scenarios/player';
import { loadScript, scenariosOf } from '../scenarios/script';

const playerService = (host: Host): ScenarioPlayer => new ScenarioPlayer(host);

export const scenariosModule = {
  views: {
    scenario: endpoint({}, (host) => {
      const { script, state, speed } = host.use(playerService);
      return { script: script ?? null, state, speed };
    }),
  },
  requests: {
    'scenario.list': endpoint({}, ({ document }) => (document?.path ? scenariosOf(document.path) : [])),
    'scenario.load': endpoint({ path: pathParam, fromStart: z.boolean() }, (host, { path, fromStart }) =>
      host.use(playerService).load(loadScript(path), fromStart),
    ),
    'scenario.play': endpoint({ oneLine: z.boolean() }, (host, { oneLine }) => host.use(playerService).play(oneLine)),
    'scenario.pause': endpoint({}, (host) => host.use(playerService).pause()),
    'scenario.close': endpoint({}, (host) => host.use(playerService).close()),
    'scenario.setSpeed': endpoint({ speed: z.number().min(0.1).max(10_000).nullable() }, (host, { speed }) => {
      host.use(playerService).speed = speed;
    }),
  },
} satisfies HostModule;
