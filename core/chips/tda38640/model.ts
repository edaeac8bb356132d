import { fromLowFirst, lowBytesFirst } from '../../base/numbers';
import type { PmbusCommand } from '../pmbus/command';
import { PmbusModel } from '../pmbus/model/model';
import { CmlStatus } from '../pmbus/status';
import { MODE_ADDRESS } from './registers';

export class Tda38640Model extends PmbusModel {
  /** MFR_READ is a word process call, with no counts: an address goes in, and the word there comes back. */
  override read(command: PmbusCommand, request: readonly number[], selected?: number): number[] | undefined {
    if (command.name !== 'MFR_READ') return super.read(command, request, selected);
    if (request.length === 2 && fromLowFirst(request) === MODE_ADDRESS) {
      return lowBytesFirst(this.settings.raw(command, this.layout.pages[0]) as number, 2);
    }
    this.complain(CmlStatus.INVALID_DATA);
    return undefined;
  }
}
