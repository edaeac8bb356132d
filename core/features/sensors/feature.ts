import { z } from 'zod';
import { defineSection, sectionOf } from '../../board/section';
import { usageError } from '../../session/console/arguments';
import type { Command } from '../../session/console/command';
import type { Feature, Subsystem } from '../../session/feature';
import { readConf, sensorsCommand } from './command';
import { parseSensorsConf, type ConfSource, type SensorsConf } from './conf';

const NO_CONF: ConfSource = { fileName: '', text: '' };

const confSection = defineSection({
  key: 'sensors-conf',
  schema: z.string().describe('A sensors.conf file, which the sensors command applies when it is given no other.'),
  load(name, source): ConfSource {
    const file = source.readText(name);
    for (const warning of parseSensorsConf(file).warnings) source.warn(warning);
    return file;
  },
});

/** The sensors.conf that is in force: the board's, until a command loads another. */
class ActiveConf implements Subsystem {
  private source = NO_CONF;
  conf: SensorsConf = parseSensorsConf(NO_CONF);

  constructor(private readonly declared: ConfSource) {
    this.restore(declared);
  }

  /** Undefined if there is none. */
  get fileName(): string | undefined {
    return this.source.fileName || undefined;
  }

  save(): ConfSource {
    return this.source;
  }

  carryOn(previous: ActiveConf): void {
    if (previous.declared.text === this.declared.text) this.restore(previous.source);
  }

  restore(source: unknown): void {
    this.source = source as ConfSource;
    this.conf = parseSensorsConf(this.source);
  }
}

const sensorsConf: Command = {
  name: 'sensors-conf',
  usage: '[load FILE | clear]',
  summary: 'Shows or changes the sensors.conf that applies without -c',
  complete: (_session, args) => (args.length === 0 ? ['load', 'clear'] : []),
  *run(context, args) {
    const active = context.session.use(sensorsFeature);
    if (args.length === 0) context.print(`${active.fileName ?? 'none'}\n`);
    else if (args.length === 1 && args[0] === 'clear') active.restore(NO_CONF);
    else if (args.length === 2 && args[0] === 'load') active.restore((yield* readConf(context, args[1])).source);
    else throw usageError(sensorsConf);
  },
};

export const sensorsFeature: Feature<ActiveConf> = {
  name: 'sensors',
  commands: [sensorsCommand((session) => session.use(sensorsFeature).conf), sensorsConf],
  sections: [confSection],
  create: ({ board }) => new ActiveConf(sectionOf(board, confSection) ?? NO_CONF),
};
