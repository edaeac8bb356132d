import type { RegisterImage } from './description';
import type { ChipContext, I2cTarget } from './chip';
import { fromHighFirst, fromLowFirst, range, withBitField } from '../base/numbers';
import { Model } from './model';
import { isByteAddressed } from './registers';

interface State {
  cells: (number | null)[];
  pointer: number;
}

/** An `i2cdump`, served as plain storage. It takes the place of the chip's own model. */
export class ImageModel extends Model<State> implements I2cTarget {
  readonly i2c: I2cTarget = this;
  private expectsPointer = false;
  private offset = 0;

  constructor(
    context: ChipContext,
    private readonly image: RegisterImage,
  ) {
    super(context);
  }

  protected resetState(): State {
    return { cells: [...this.image.cells], pointer: 0 };
  }

  start(reading: boolean): boolean {
    this.expectsPointer = !reading;
    this.offset = 0;
    return true;
  }

  write(byte: number): boolean {
    const { state } = this;
    if (this.expectsPointer) {
      this.expectsPointer = false;
      state.pointer = byte;
      return state.cells[byte] !== null;
    }
    const offset = this.offset++;
    const address = this.image.width === 'byte' ? (state.pointer + offset) & 0xff : state.pointer;
    const cell = state.cells[address];
    if (cell === null) return true;
    if (this.image.width === 'byte') state.cells[address] = byte;
    else if (offset < 2) state.cells[address] = withBitField(cell, 8 * offset, 8, byte);
    return true;
  }

  read(): number {
    return this.byteAt(this.state.pointer, this.offset++);
  }

  stop(): void {}

  /** The register as the chip's table would take it off the wire. */
  peek(address: number): number | undefined {
    if ((this.state.cells[address] ?? null) === null) return undefined;
    const { registers, framing } = this.context.definition;
    const bytes = registers.find((register) => register.address === address)?.bytes;
    if (bytes === 1) return this.byteAt(address, 0);
    const isWhole = bytes === 2 || (bytes === 4 && this.image.width === 'byte' && isByteAddressed(framing));
    if (!isWhole) return undefined;
    const onWire = range(bytes).map((offset) => this.byteAt(address, offset));
    return framing.kind === 'pointer' && framing.byteOrder === 'big' ? fromHighFirst(onWire) : fromLowFirst(onWire);
  }

  private byteAt(address: number, offset: number): number {
    const { cells } = this.state;
    if (this.image.width === 'byte') return cells[(address + offset) & 0xff] ?? 0xff;
    return offset < 2 ? ((cells[address] ?? 0xffff) >> (8 * offset)) & 0xff : 0xff;
  }
}
