import { z } from 'zod';
import { withHomeFolder } from '../files/typed-path';
import type { Device } from '../../core/hardware/device';
import type { Session } from '../../core/session/session';
import type { Backend } from './backend';

/** Something that a window can ask for. Its parameters are checked before `run` sees them; its result is plain data. */
export interface Endpoint<Input = unknown, Result = unknown> {
  params: z.ZodType<unknown, Input>;
  run(backend: Backend, params: unknown): Result;
}

/** Takes one kind of file, whether it is opened, dropped or named on the command line. */
export interface FileOpener {
  /** For the file dialog: `Boards`. */
  label: string;
  /** Lower case, with no dot. */
  extensions: readonly string[];
  /** Decides, where other openers share an extension. */
  accepts?(path: string): boolean | Promise<boolean>;
  /** Whether it knows a file by its content. Asked about the files whose extension no opener claims. */
  recognises?(path: string): boolean;
  /** Goes through `backend.replace`, or throws an InputError and leaves what is open alone. */
  open(backend: Backend, path: string): Promise<void>;
}

/** One feature's part of the contract between the backend and its windows. */
export interface BackendModule {
  requests?: Record<string, Endpoint>;
  /** Worked out again after anything changes, for as long as a window shows them. They must change nothing. */
  views?: Record<string, Endpoint>;
  openers?: readonly FileOpener[];
  /** Called once, before anything is opened. */
  setUp?(backend: Backend): void;
}

export const nameParam = z.string().max(1000);
export const pathParam = z
  .string()
  .min(1)
  .max(4096)
  .refine((path) => !path.includes('\0'), 'a path cannot hold a NUL character')
  .overwrite(withHomeFolder);

type Parsed<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;
type Given<Shape extends z.ZodRawShape> = z.input<z.ZodObject<Shape>>;

export function endpoint<Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: (backend: Backend, params: Parsed<Shape>) => Result,
): Endpoint<Given<Shape>, Result> {
  return {
    params: z.strictObject(shape) as z.ZodType<unknown, Given<Shape>>,
    run: run as Endpoint<unknown, Result>['run'],
  };
}

/** A view of the running board, which is null while there is none. */
export function sessionView<Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: (session: Session, params: Parsed<Shape>) => Result,
): Endpoint<Given<Shape>, Result | null> {
  return endpoint(shape, ({ session }, params) => (session ? run(session, params) : null));
}

/** A view of one device, named in the parameter `device`. It is null while the board has no such device. */
export function deviceEndpoint<Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: (device: Device, params: Parsed<Shape>, session: Session) => Result,
): Endpoint<
  Given<Shape> extends Record<string, never> ? { device: string } : Given<Shape> & { device: string },
  Result | null
> {
  const view = sessionView({ ...shape, device: nameParam }, (session, params) => {
    const device = session.hardware.findDevice((params as { device: string }).device);
    return device ? run(device, params as Parsed<Shape>, session) : null;
  });
  return view as Endpoint<never, Result | null>;
}
