import { resolve } from 'node:path';
import { z } from 'zod';
import { describeDump, readDumps } from '../../core/board/dump';
import { placeIn } from '../../core/board/dump-remarks';
import { MAX_TEXT_LENGTH } from '../../core/board/limits';
import { CATALOGUE } from '../../core/chips/catalogue';
import type { ChipDefinition } from '../../core/hardware/chip-definition';
import { editSchema } from '../../core/tools/edit/edits';
import { suggestChips } from '../../core/tools/edit/suggest-chip';
import { valueRows, type ValueRow } from '../../core/tools/edit/values';
import { writeDevicetree, type DevicetreeForm } from '../../core/tools/edit/write-devicetree';
import { programEquipment } from '../files/equipment';
import { boardEditor } from '../edit/editor';
import { writeWhole } from '../files/output-file';
import { Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import { endpoint, nameParam, pathParam, type BackendModule } from '../backend/module';

const MOST_DUMPS_OFFERED = 32;

function chipsIn({ session }: Backend): ChipDefinition[] {
  return (session?.chips ?? CATALOGUE).filter(({ bus }) => bus !== 'platform');
}

function devicetreeOf(backend: Backend, form: DevicetreeForm): string {
  const board = backend.use(boardEditor).board ?? backend.session?.board;
  if (!board) throw new Refusal('No board is open.');
  return writeDevicetree(programEquipment(), board, form);
}

/** The properties and parameters on offer are those that the device's driver has looked for. */
function valuesOf(backend: Backend, name: string): (ValueRow & { held: number | null; isDriven: boolean })[] {
  const { hardware, kernel } = backend.live().session;
  const file = backend.use(boardEditor).fileFor(name);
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
    edit: endpoint({}, (backend) => backend.use(boardEditor).state),
    'edit.drafts': endpoint({}, (backend) =>
      [...backend.use(boardEditor).drafts.left].map(([file, { title, path, writtenAt }]) => ({
        file,
        title,
        path,
        writtenAt,
      })),
    ),
  },
  requests: {
    'edit.new': endpoint({ bus: z.int().min(0).max(255).optional() }, (backend, { bus }) =>
      backend.use(boardEditor).create(bus),
    ),
    'edit.apply': endpoint({ edit: editSchema }, (backend, { edit }) => backend.use(boardEditor).apply(edit)),
    'edit.preview': endpoint({ edit: editSchema }, (backend, { edit }) => backend.use(boardEditor).preview(edit)),
    'edit.undo': endpoint({}, (backend) => backend.use(boardEditor).step(-1)),
    'edit.redo': endpoint({}, (backend) => backend.use(boardEditor).step(1)),
    'edit.save': endpoint({ path: pathParam.optional() }, (backend, { path }) => backend.use(boardEditor).save(path)),
    'edit.allowDiscard': endpoint({}, (backend) => backend.use(boardEditor).allowDiscard()),
    'edit.reloadText': endpoint({}, (backend) => backend.use(boardEditor).reloadText()),
    'edit.ignoreDiskChanges': endpoint({}, (backend) => backend.use(boardEditor).ignoreDiskChanges()),
    'edit.restoreDraft': endpoint({ file: pathParam }, (backend, { file }) => backend.use(boardEditor).restore(file)),
    'edit.dropDraft': endpoint({ file: pathParam }, (backend, { file }) => {
      const { drafts } = backend.use(boardEditor);
      if (drafts.left.has(file)) drafts.drop(file);
    }),
    'edit.chips': endpoint({}, (backend) =>
      chipsIn(backend).map(({ name, title, category, bus, addresses, compatibles }) => {
        return { name, title, category, addresses, compatibles, isIsa: bus === 'isa' };
      }),
    ),
    'edit.values': endpoint({ device: nameParam }, (backend, { device }) => valuesOf(backend, device)),
    'edit.readDumps': endpoint({ text: z.string().max(MAX_TEXT_LENGTH) }, (backend, { text }) =>
      readDumps(text, 'the paste')
        .slice(0, MOST_DUMPS_OFFERED)
        .map(({ remarks, ...dump }) => {
          const mentioned = dump.address === undefined ? placeIn(remarks) : undefined;
          const suggestions = suggestChips(dump.image, dump.address ?? mentioned?.address, chipsIn(backend), remarks);
          return { ...dump, ...mentioned, isPlaceMentioned: !!mentioned, title: describeDump(dump), suggestions };
        }),
    ),
    'edit.devicetree': endpoint({}, (backend) => devicetreeOf(backend, 'fragment')),
    'edit.saveDevicetree': endpoint({ path: pathParam }, (backend, { path }) => {
      const text = devicetreeOf(backend, /\.dts$/i.test(path) ? 'whole' : 'fragment');
      writeWhole(resolve(path), text);
    }),
  },
  setUp: (backend) => void backend.use(boardEditor),
} satisfies BackendModule;
