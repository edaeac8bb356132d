import { deviceNames } from '../../session/console/arguments';
import type { Command, CommandContext } from '../../session/console/command';
import { readHostText } from '../../session/console/host-files';
import { parseOptions, refuse } from '../../session/console/options';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import type { Task } from '../../base/task';
import { CHIP_PATTERN_FORMS, matchesChip, parseChipPattern } from './chip-name';
import { parseSensorsConf, type ConfSource, type SensorsConf } from './conf';
import { ConfiguredChip } from './configured-chip';
import { detectChips } from './discovery';
import { readChips } from './read-chips';
import type { ReportOptions } from './sensor-reader';
import { sideBySideRows, sideBySideTable } from './side-by-side';
import { textReport } from './text-report';
import { jsonReport, rawReport } from './value-reports';

const OPTIONS = {
  letters: 'ujsfABSc:',
  long: { set: 's', fahrenheit: 'f', 'no-adapter': 'A', 'config-file': 'c', 'bus-list': 'B', 'side-by-side': 'S' },
};
const NONE_FOUND = 'No sensors found!\nMake sure that the board has a hwmon chip with its driver bound.';

/** Reads the file that a command names, or the pipe for `-`, and reports its warnings. */
export function* readConf(context: CommandContext, path: string): Task<{ source: ConfSource; conf: SensorsConf }> {
  const source =
    path === '-' && context.input !== undefined
      ? { fileName: '<pipe>', text: context.input }
      : { fileName: path, text: yield* readHostText(context.session, path) };
  const conf = parseSensorsConf(source);
  for (const warning of conf.warnings) context.warn(`warning: ${warning}`);
  return { source, conf };
}

/** By a pattern of lm-sensors, or by the board's own name for a device. */
function chipsNamed(command: Command, session: Session, chips: ConfiguredChip[], text: string): ConfiguredChip[] {
  const device = session.hardware.findDevice(text);
  const folder = device && session.kernel.clientOf(device)?.binding?.hwmonFolder;
  if (folder) return chips.filter(({ detected }) => detected.folder === folder);
  const pattern = parseChipPattern(text);
  if (pattern) return chips.filter(({ detected }) => matchesChip(pattern, detected.name));
  if (device) return [];
  throw refuse(command, `Parse error in chip name \`${text}'; ${CHIP_PATTERN_FORMS}`);
}

function busList(chips: readonly ConfiguredChip[]): string {
  const lines = chips.map(({ detected: { name, adapterName } }) =>
    name.bus === 'i2c' ? `bus "i2c-${name.busNumber}" ${JSON.stringify(adapterName)}\n` : '',
  );
  return [...new Set(lines)].join('');
}

function* report(
  session: Session,
  chips: readonly ConfiguredChip[],
  flags: string,
  warn: ReportOptions['warn'],
): Task<string> {
  if (flags.includes('S')) {
    const rows = (yield* readChips(session, chips, warn, sideBySideRows)).flat();
    return flags.includes('j') ? `${JSON.stringify(rows)}\n` : sideBySideTable(rows);
  }
  const style = { inFahrenheit: flags.includes('f'), showsAdapter: !flags.includes('A') };
  const reportOf = flags.includes('j') ? jsonReport : flags.includes('u') ? rawReport : textReport;
  const parts = yield* readChips(session, chips, warn, (chip, warn) => reportOf(chip, { ...style, warn }));
  if (flags.includes('j')) return `{\n${parts.join(',\n')}\n}\n`;
  const adapterLine = ({ detected }: ConfiguredChip): string =>
    style.showsAdapter ? `Adapter: ${detected.adapterName}\n` : '';
  return chips.map((chip, index) => `${chip.title}\n${adapterLine(chip)}${parts[index]}\n`).join('');
}

/** `usualConf` gives what applies without `-c`. */
export function sensorsCommand(usualConf: (session: Session) => SensorsConf): Command {
  const command: Command = {
    name: 'sensors',
    usage: '[-u] [-j] [-s] [-f] [-A] [-c FILE] [--bus-list] [--side-by-side] [CHIP...]',
    summary: 'Prints the readings as lm-sensors does; -s applies the set lines of sensors.conf',
    traits: (args) => ({ looks: !parseOptions(command, args, OPTIONS).flags.includes('s') }),
    complete: deviceNames,
    *run(context, args) {
      const { session, print, warn } = context;
      const { flags, values, operands } = parseOptions(command, args, OPTIONS);
      const conf = values.c === undefined ? usualConf(session) : (yield* readConf(context, values.c)).conf;
      const all = (yield* detectChips(session.kernel.root)).map((detected) => new ConfiguredChip(detected, conf));
      if (flags.includes('B')) return print(busList(all));
      const chips = operands.length > 0 ? operands.flatMap((text) => chipsNamed(command, session, all, text)) : all;
      if (chips.length === 0)
        throw new Errno('ENODEV', operands.length > 0 ? 'Specified sensor(s) not found!' : NONE_FOUND);
      if (flags.includes('s')) for (const chip of chips) yield* chip.applySets(warn);
      else print(yield* report(session, chips, flags, warn));
    },
  };
  return command;
}
