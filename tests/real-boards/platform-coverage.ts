import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { chipOfType } from '../../core/board/entity-manager/kinds';
import { parseJsonc, type JsonObject } from '../../core/board/jsonc';
import { isStandIn } from '../../core/board/stand-in';
import { placedDevices } from '../../core/board/walk';
import { formatTable } from '../../core/session/console/table';
import { STANDARD } from '../../core/standard';
import { loadBoard } from '../../main/files/load-board';

/** One sensor or device, by the name that its file gives its part. */
interface Part {
  name: string;
  isModelled: boolean;
}

/** The Types that have a bus and an address, and are no I2C sensor. */
const NO_SENSOR =
  /^(I2CFan|NVME\d+|XeonCPU|EEPROM.*|MCTP.*|Ipmb.*|ChassisIntrusionSensor)$|(Mux|Presence|Firmware|CPLD)$/;
const BMC_FOLDER = /(^|[\\/])(aspeed|nuvoton)[\\/]/;

function filesIn(folder: string, extension: string): string[] {
  if (!existsSync(folder)) throw new Error(`${folder} is missing`);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith(extension));
  if (names.length === 0) throw new Error(`${folder} has no ${extension} files`);
  return names.sort();
}

/** The I2C sensors of a checkout of entity-manager, or of a folder of its configurations. */
function entityManagerSensors(checkout: string): Part[] {
  const folder = [join(checkout, 'configurations')].find(existsSync) ?? checkout;
  return filesIn(folder, '.json').flatMap((name) => {
    const file = join(folder, name);
    const boards = [parseJsonc(readFileSync(file, 'utf8'), file).value].flat() as ({ Exposes?: JsonObject[] } | null)[];
    return boards
      .flatMap((board) => board?.Exposes ?? [])
      .filter((entry) => 'Bus' in entry && 'Address' in entry && !NO_SENSOR.test(String(entry.Type)))
      .map(({ Type }) => ({ name: String(Type), isModelled: chipOfType(String(Type), STANDARD.chips) !== undefined }));
  });
}

/** The nearest `include` with the bindings' headers, in the folder or above it. */
function includeFoldersOf(folder: string): string[] {
  if (existsSync(join(folder, 'include/dt-bindings'))) return [join(folder, 'include')];
  return dirname(folder) === folder ? [] : includeFoldersOf(dirname(folder));
}

/** The boards with an I2C device. Of a folder that has Aspeed's or Nuvoton's below it, only those count. */
export function devicetreeBoards(folder: string) {
  const names = filesIn(folder, '.dts');
  const ofBmcs = names.filter((name) => BMC_FOLDER.test(name));
  return (ofBmcs.length > 0 ? ofBmcs : names).flatMap((name) => {
    const file = resolve(folder, name);
    const board = loadBoard(file, { includeFolders: includeFoldersOf(dirname(file)) });
    const devices = placedDevices(board, STANDARD.chips).flatMap(({ device, on }): Part[] =>
      on
        ? [{ name: device.compatible?.[0] ?? '', isModelled: device.chip !== null && !isStandIn(STANDARD, device) }]
        : [],
    );
    return devices.length > 0 ? [{ name: basename(name, '.dts'), board, devices }] : [];
  });
}

function report(parts: Part[], what: string): string {
  const counts = new Map<string, number>();
  for (const { name, isModelled } of parts) if (!isModelled) counts.set(name, (counts.get(name) ?? 0) + 1);
  const rows = [...counts].sort(([one, many], [other, more]) => more - many || one.localeCompare(other));
  const modelled = parts.filter(({ isModelled }) => isModelled).length;
  const table =
    rows.length > 0 ? formatTable([['Missing', 'Part'], ...rows.map(([name, count]) => [String(count), name])]) : '';
  const share = parts.length > 0 ? `: ${((100 * modelled) / parts.length).toFixed(1)}%` : '';
  return `${table}\n${modelled} of ${parts.length} ${what} are modelled${share}.\n\n`;
}

export const entityManagerReport = (checkout: string) =>
  report(entityManagerSensors(checkout), "of entity-manager's I2C sensors");

export function devicetreeReport(folder: string): string {
  const boards = devicetreeBoards(folder);
  return report(
    boards.flatMap(({ devices }) => devices),
    `I2C devices on ${boards.length} boards`,
  );
}
