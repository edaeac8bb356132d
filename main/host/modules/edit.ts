import { z } from 'zod';
import { describeDump, readDumps } from '../../../core/board/dump';
import { MAX_TEXT_LENGTH } from '../../../core/board/limits';
import { CATALOGUE } from '../../../core/chips/catalogue';
import type { ChipDefinition } from '../../../core/chips/definition';
import { editSchema } from '../../../core/edit/edits';
import { suggestChips } from '../../../core/edit/suggest-chip';
import { valueRows, type ValueRow } from '../../../core/edit/values';
import { writeDevicetree, type DevicetreeForm } from '../../../core/edit/write-devicetree';
import { InputError } from '../../../core/sim/input-error';
import { boardEditor } from '../../edit/editor';
import { isSameFile, writeOutput } from '../../files/output-file';
import { Refusal } from '../failure';
import type { Host } from '../host';
import { endpoint, nameParam, pathParam, type HostModule } from '../module';

const MOST_DUMPS_OFFERED = 32;

function chipsIn({ session }: Host): ChipDefinition[] {
  return (session?.chips ?? CATALOGUE).filter(({ bus }) => bus !== 'platform');
}

function devicetreeOf(host: Host, form: DevicetreeForm): string {
  const board = host.use(boardEditor).board ?? host.session?.board;
  if (!board) throw new Refusal('No board is open.');
  return writeDevicetree(board, form);
}

/** The properties and parameters on offer are those that the device's driver has looked for. */
function valuesOf(host: Host, name: string): (ValueRow & { held: number | null; isDriven: boolean })[] {
  const { hardware, kernel } = host.live().session;
  const file = host.use(boardEditor).fileFor(name);
  const device = hardware.findDevice(name);
  const client = device && kernel.clientOf(device);
  const offered = { properties: client?.properties.asked, parameters: client?.parameters.asked };
  return valueRows(file, file.deviceNamed(name), offered).map((row) => {
    if (!device || row.group !== 'inputs') return { ...row, held: null, isDriven: false };
    return { ...row, held: device.overrides[row.name] ?? null, isDriven: device.isDriven(row.name) };
  });
}

export const editModule = {
  views: {
    edit: endpoint({}, (host) => host.use(boardEditor).state),
    'edit.drafts': endpoint({}, (host) =>
      [...host.use(boardEditor).drafts.left].map(([file, { title, path, writtenAt }]) => ({
        file,
        title,
        path,
        writtenAt,
      })),
    ),
  },
  requests: {
    'edit.new': endpoint({}, (host) => host.use(boardEditor).create()),
    'edit.apply': endpoint({ edit: editSchema }, (host, { edit }) => host.use(boardEditor).apply(edit)),
    'edit.preview': endpoint({ edit: editSchema }, (host, { edit }) => host.use(boardEditor).preview(edit)),
    'edit.undo': endpoint({}, (host) => host.use(boardEditor).step(-1)),
    'edit.redo': endpoint({}, (host) => host.use(boardEditor).step(1)),
    'edit.save': endpoint({ path: pathParam.optional() }, (host, { path }) => host.use(boardEditor).save(path)),
    'edit.allowDiscard': endpoint({}, (host) => host.use(boardEditor).allowDiscard()),
    'edit.ignoreDiskChanges': endpoint({}, (host) => host.use(boardEditor).ignoreDiskChanges()),
    'edit.restoreDraft': endpoint({ file: pathParam }, (host, { file }) => host.use(boardEditor).restore(file)),
    'edit.dropDraft': endpoint({ file: pathParam }, (host, { file }) => {
      const { drafts } = host.use(boardEditor);
      if (drafts.left.has(file)) drafts.drop(file);
    }),
    'edit.chips': endpoint({}, (host) =>
      chipsIn(host).map(({ name, title, category, bus, addresses, compatibles }) => {
        return { name, title, category, addresses, compatibles, isIsa: bus === 'isa' };
      }),
    ),
    'edit.values': endpoint({ device: nameParam }, (host, { device }) => valuesOf(host, device)),
    'edit.readDumps': endpoint({ text: z.string().max(MAX_TEXT_LENGTH) }, (host, { text }) =>
      readDumps(text, 'the paste')
        .slice(0, MOST_DUMPS_OFFERED)
        .map((dump) => ({
          ...dump,
          title: describeDump(dump),
          suggestions: suggestChips(dump.image, dump.address, chipsIn(host)),
        })),
    ),
    'edit.devicetree': endpoint({}, (host) => devicetreeOf(host, 'fragment')),
    'edit.saveDevicetree': endpoint({ path: pathParam }, (host, { path }) => {
      if (isSameFile(path, host.document?.path ?? '') || host.use(boardEditor).reads(path))
        throw new InputError(path, 'the board is made from this file; name another');
      const text = devicetreeOf(host, /\.dts$/i.test(path) ? 'whole' : 'fragment');
      return writeOutput(path, async (write) => write(text));
    }),
  },
  setUp: (host) => void host.use(boardEditor),
} satisfies HostModule;
