import { faultsFeature } from '../faults/feature';
import type { Feature } from '../session/feature';
import { Plant } from './plant';
import { plantSection } from './section';

export const plantFeature: Feature<Plant> = {
  name: 'plant',
  sections: [plantSection],
  create(session) {
    const plant = new Plant(session);
    session.use(faultsFeature).parts.push(...plant.parts, ...plant.fans);
    return plant;
  },
};
