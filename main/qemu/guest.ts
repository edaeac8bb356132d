import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { InputError } from '../../core/base/input-error';
import { namesMachine, optionValues } from '../../core/links/qemu/arguments';
import { gpioControllersOf, GpioLink } from '../../core/links/qemu/gpio-link';
import { QemuLink } from '../../core/links/qemu/link';
import { DEFAULT_MACHINE, machineFor } from '../../core/links/qemu/machine';
import type { Session } from '../../core/session/session';
import { loadBoard } from '../files/load-board';
import { statusOfSignal } from '../signal-status';
import { LinkServer, type LinkOptions } from './link-server';
import { defaultProgram, DEVICE_NAME, GPIO_DEVICE_NAME, machinesOf, requireDevice } from './program';

const KILL_AFTER_MS = 5000;

export interface GuestOptions extends LinkOptions {
  /** Left out, it is the one that `qemu-setup` built. */
  program?: string;
  args: readonly string[];
  stdio: StdioOptions;
  cwd?: string;
  /** Hears of the machine, if it was not the arguments that chose it. */
  onMachine?(name: string): void;
}

async function pickMachine(session: Session, program: string, { args, cwd = '' }: GuestOptions): Promise<string> {
  const dtb = optionValues(args, 'dtb').at(-1);
  const { compatible } = session.board.compatible || !dtb ? session.board : loadBoard(resolve(cwd, dtb));
  const machine = compatible ? machineFor(compatible, await machinesOf(program)) : DEFAULT_MACHINE;
  if (machine) return machine;
  throw new InputError(
    program,
    `none of its machines is known to suit "${compatible?.join('", "')}"; name one with -M`,
  );
}

function deviceOption(name: string, socketPath: string): string[] {
  return ['-device', `${name},link=unix:${socketPath.replaceAll(',', ',,')}`];
}

function gpioServerFor(session: Session, devices: Set<string>, options: LinkOptions): LinkServer<GpioLink> | undefined {
  if (gpioControllersOf(session).length === 0) return undefined;
  if (devices.has(GPIO_DEVICE_NAME)) return new LinkServer((ends) => new GpioLink(session, ends), options);
  const mend = 'run "railbench qemu-setup" again';
  options.warn(
    `the guest cannot reach the board's GPIO lines: this QEMU lacks the ${GPIO_DEVICE_NAME} device; ${mend}`,
  );
  return undefined;
}

/** A running QEMU, with a session's buses and lines behind its controllers. Whatever becomes of it, the session runs on. */
export class Guest {
  /** QEMU's exit status, once the buses are ours again. It rejects if the link could not be made, or broke. */
  readonly ended: Promise<number>;

  private constructor(
    readonly process: ChildProcess,
    private readonly i2c: LinkServer<QemuLink>,
    private readonly gpio: LinkServer<GpioLink> | undefined,
    private readonly program: string,
  ) {
    this.ended = this.watch();
  }

  /** Throws an InputError for a QEMU that cannot serve. */
  static async start(session: Session, options: GuestOptions): Promise<Guest> {
    const { program = defaultProgram(), args, stdio, cwd } = options;
    const devices = await requireDevice(program);
    const machine = namesMachine(args) ? undefined : await pickMachine(session, program, options);
    if (machine) options.onMachine?.(machine);
    const i2c = new LinkServer((ends) => new QemuLink(session, ends), options);
    const gpio = gpioServerFor(session, devices, options);
    const ours = [
      ...(machine ? ['-M', machine] : []),
      ...deviceOption(DEVICE_NAME, await i2c.listen()),
      ...(gpio ? deviceOption(GPIO_DEVICE_NAME, await gpio.listen()) : []),
    ];
    return new Guest(spawn(program, [...ours, ...args], { stdio, cwd }), i2c, gpio, program);
  }

  /** The buses that it has. None until QEMU has made its machine. */
  get buses(): number[] {
    return this.i2c.link.buses;
  }

  /** Asks QEMU to end, so that it writes out its drives and gives the terminal back as it was. */
  async stop(): Promise<void> {
    const killer = setTimeout(() => this.process.kill('SIGKILL'), KILL_AFTER_MS);
    this.process.kill();
    await this.ended.catch(() => undefined);
    clearTimeout(killer);
  }

  private async watch(): Promise<number> {
    // The lines come back first, since a driver may need one to reach its chip.
    const servers = [...(this.gpio ? [this.gpio] : []), this.i2c];
    const kill = (): void => void this.process.kill();
    process.once('exit', kill);
    for (const server of servers) server.onFailure = kill;
    const [status, signal] = (await once(this.process, 'exit').finally(async () => {
      process.off('exit', kill);
      for (const server of servers) await server.close();
    })) as [number | null, NodeJS.Signals];
    const failure = this.i2c.failure ?? this.gpio?.failure;
    if (failure !== undefined) throw new InputError(this.program, failure);
    return status ?? statusOfSignal(signal);
  }
}
