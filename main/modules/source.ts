import { z } from 'zod';
import { MAX_TEXT_LENGTH } from '../../core/board/limits';
import { chipFilesOf } from '../../core/tools/edit/chip-files';
import { completionsAt } from '../../core/tools/edit/completion/complete';
import { YamlText } from '../../core/tools/edit/yaml/text';
import type { Backend } from '../backend/backend';
import { Declined, Refusal } from '../backend/failure';
import { endpoint, nameParam, type BackendModule } from '../backend/module';
import { boardEditor } from '../edit/editor';
import type { Typing } from '../edit/typing';
import { workedOn } from '../edit/worked-on';

const text = z.string().max(MAX_TEXT_LENGTH);

const typingOf = (backend: Backend): Typing => backend.use(boardEditor).current().typing;

function lineOf(backend: Backend, name: string): number {
  const file = backend.use(boardEditor).fileFor(name);
  const placed = file.deviceNamed(name);
  const line = new YamlText(typingOf(backend).state.text, file.fileName).lineOf(file.entryOf(placed));
  if (line === undefined) throw new Refusal(`${name} is not in this text. It comes from ${placed.device.place}.`);
  return line;
}

export const sourceModule = {
  views: {
    source: endpoint({}, (backend) => {
      const state = backend.use(boardEditor).typing?.state;
      return state ? { ...state, generation: backend.generation } : null;
    }),
  },
  requests: {
    /** The whole text, at each key. `generation` keeps it out of a document that was opened meanwhile. */
    'source.type': endpoint(
      { text, typist: nameParam, seenVersion: z.int(), generation: z.int() },
      (backend, typed) => {
        if (typed.generation !== backend.generation) throw new Declined();
        return typingOf(backend).type(typed.text, typed.typist, typed.seenVersion);
      },
    ),
    'source.apply': endpoint({}, (backend) => typingOf(backend).apply()),
    'source.discard': endpoint({}, (backend) => typingOf(backend).discard()),
    'source.complete': endpoint({ text, offset: z.int().min(0) }, (backend, params) =>
      completionsAt(backend.live().session, params.text, params.offset),
    ),
    'source.chipFiles': endpoint({}, (backend) => chipFilesOf(backend.use(boardEditor).current().document.running)),
    'source.lineOf': endpoint({ device: nameParam }, (backend, { device }) => lineOf(backend, device)),
  },
  setUp: (backend) => void backend.use(workedOn),
} satisfies BackendModule;
