import { Errno } from '../../base/errno';
import { isGpioController, PinMode } from '../../chips/soc-gpio/kinds';
import { deviceArgument, usageError } from '../../session/console/arguments';
import type { Command } from '../../session/console/command';

const SETTING = /^(?:(\d+)=)?([01z])$/;

/** What `wire` is to a bus. A setting with no pin is for all of them, and `z` makes an input. */
export const gpiowire: Command = {
  name: 'gpiowire',
  usage: 'CONTROLLER [PIN=]0|1|z...',
  summary: "Sets the BMC chip's GPIO pins past Linux, as outside firmware does",
  traits: { relays: true },
  complete: ({ hardware }, args) =>
    hardware.devices.flatMap(({ name, description }) =>
      args.length === 0 && isGpioController(description) ? name : [],
    ),
  *run({ session }, [controller, ...settings]) {
    if (settings.length === 0) throw usageError(gpiowire);
    const device = deviceArgument(session, controller);
    const pins = [...(device.definition?.gpioLines?.keys() ?? [])];
    if (!isGpioController(device.description))
      throw new Errno('EINVAL', `${device.name} is no GPIO controller of the BMC`);
    const modes = settings.flatMap((setting) => {
      const [, pin, drive] = (SETTING.exec(setting) ?? []) as (string | undefined)[];
      if (!drive || Number(pin) >= pins.length)
        throw new Errno('EINVAL', `"${setting}" is not a setting; write one as 5=1, with a pin below ${pins.length}`);
      return (pin ? [Number(pin)] : pins).map((each) => [each, drive === 'z' ? PinMode.Input : Number(drive)]);
    });
    for (const [pin, mode] of modes) device.current()?.mapped?.writeValue?.(`mode${pin}`, mode);
    device.noteDisturbance(false);
    // Whatever follows in no time has done so before the guest goes on.
    yield 0;
  },
};
