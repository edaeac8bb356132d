import { get } from 'node:https';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { SERVER } from '../support/bmc-program';
import { openTab, soon } from './support/actions';
import { launch, PROGRAMS } from './support/window';

test.skipIf(!PROGRAMS.electron)('one switch serves Redfish and IPMI, and shows commands that work', async () => {
  const { page, screenshot } = await launch('electron', { file: SERVER });
  await openTab(page, 'Redfish, IPMI');
  for (const label of ['Redfish port', 'IPMI port']) await page.getByLabel(label).fill('0');
  await page.getByRole('switch', { name: 'Serve Redfish and IPMI' }).click();
  const commands = await page.getByLabel('Commands', { exact: true }).innerText();
  const [, auth, url] = /^curl -k -u (root:\w{16}) (https:\/\/127\.0\.0\.1:\S+)$/m.exec(commands)!;
  expect(commands).toMatch(new RegExp(`^ipmitool .* -P ${auth.slice(5)} sensor$`, 'm'));
  const fetched = () =>
    new Promise((resolve) =>
      get(url, { auth, rejectUnauthorized: false, agent: false }, (response) => resolve(json(response))).on(
        'error',
        ({ message }) => resolve(message),
      ),
    );
  expect(await fetched()).toMatchObject({
    Temperatures: expect.arrayContaining([expect.objectContaining({ Name: 'inlet-temp', ReadingCelsius: 24 })]),
  });
  await screenshot('bmc-service');
  await page.getByRole('switch', { name: 'Serve Redfish and IPMI' }).click();
  await soon(fetched).toContain('ECONNREFUSED');
});
