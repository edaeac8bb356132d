import { z } from 'zod';
import { questionView } from '../backend/backend';
import { menu } from '../backend/desktop';
import { endpoint, nameParam, type BackendModule } from '../backend/module';
import { startingFile } from './examples';

const LONGEST_PREFERENCE = 65_536;

const preference = z.json().refine((value) => JSON.stringify(value).length <= LONGEST_PREFERENCE, 'too long');

export const windowModule = {
  views: {
    question: questionView,
    status: endpoint({}, ({ document, generation, counts, session, clock, frozen, settings }) => ({
      document: document ?? null,
      generation,
      ...counts,
      isFirstExample: counts.boardCount === 1 && document?.path === startingFile(undefined, settings),
      hasSession: session !== undefined,
      warnings: session?.board.warnings ?? [],
      running: clock?.running ?? false,
      speed: clock?.speed ?? 1,
      frozen: frozen ?? null,
    })),
  },
  requests: {
    /** Null is Cancel. */
    'question.answer': endpoint(
      { number: z.int(), choice: nameParam.nullable() },
      ({ questions }, { number, choice }) => questions.answer(number, choice),
    ),
    'window.preferences': endpoint({}, ({ settings }) => settings.preferences),
    'window.setPreference': endpoint({ key: nameParam, value: preference }, ({ settings }, { key, value }) =>
      settings.setPreference(key, value),
    ),
    'window.setMenus': endpoint({ menus: z.array(menu).max(20) }, ({ options }, { menus }) =>
      options.desktop?.setMenus(menus),
    ),
  },
} satisfies BackendModule;
