import { z } from 'zod';
import { endpoint, sessionView, type HostModule } from '../module';

export const clockModule = {
  views: {
    time: sessionView({}, ({ nowNs }) => nowNs),
  },
  requests: {
    'clock.run': endpoint({}, (host) => host.live().clock.run()),
    'clock.pause': endpoint({}, ({ clock }) => clock?.pause()),
    'clock.setSpeed': endpoint({ speed: z.number().min(0.001).max(10_000) }, (host, { speed }) => {
      host.live().clock.speed = speed;
    }),
  },
} satisfies HostModule;
