import { QemuLink } from '../../../core/links/qemu/link';
import type { Session } from '../../../core/session/session';

/** An AST2600's controllers, as its devicetree has them. */
export const AST2600 = Array.from({ length: 16 }, (_, index) => BigInt(0x1e78a080 + 0x80 * index));

export function greeting(bases: readonly bigint[], version = 1) {
  const bytes = Buffer.alloc(6 + 8 * bases.length, `RBI2${String.fromCharCode(version, bases.length)}`, 'latin1');
  bases.forEach((base, index) => bytes.writeBigUInt64LE(base, 6 + 8 * index));
  return bytes;
}

/** `S90 W00 R N P` on one controller. */
function requests(controller: number, steps: string) {
  return Buffer.from(
    steps.split(' ').flatMap((step) => [step.charCodeAt(0), controller, parseInt(step.slice(1) || '0', 16)]),
  );
}

/** Stands in for QEMU's device, with no socket between. */
export function mockDevice(session: Session) {
  const [heard, warnings]: [number[], string[]] = [[], []];
  const link = new QemuLink(session, {
    send: (bytes) => void heard.push(...bytes),
    catchUp: async () => {},
    warn: (warning) => void warnings.push(warning),
  });
  const say = (bytes: Uint8Array) => link.receive(bytes).then(() => heard.splice(0));
  return {
    link,
    warnings,
    greet: (bases = AST2600) => say(greeting(bases)),
    take: (controller: number, steps: string) => say(requests(controller, steps)),
  };
}
