import { CATALOGUE } from '../../core/chips/catalogue';
import { formatTable } from '../../core/console/table';

export function chipsAsJson(): string {
  const chips = CATALOGUE.map(({ name, title, category, bus, driver, inputs, sources = [], notModelled = [] }) => ({
    name,
    title,
    category,
    bus,
    driver: driver?.name ?? null,
    inputs: inputs.map((input) => ({ name: input.name, unit: input.unit })),
    checkedAgainst: sources,
    notModelled,
  }));
  return `${JSON.stringify(chips, null, 2)}\n`;
}

export function chipsAsText(): string {
  const rows = CATALOGUE.map(({ name, bus, driver, title }) => [name, bus, driver?.name ?? '-', title]);
  return formatTable([['CHIP', 'BUS', 'DRIVER', 'WHAT IT IS'], ...rows]);
}
