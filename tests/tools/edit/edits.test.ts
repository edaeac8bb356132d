import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memoryFiles } from '../../../core/board/files';
import { readBoardText } from '../../../core/tools/edit/board-file';
import { applyEdit, type Edit } from '../../../core/tools/edit/edits';
import { relocated } from '../../../core/tools/edit/relocate';
import { Routes } from '../../../core/tools/edit/routes';
import { emptyBoard } from '../../../core/tools/edit/write-yaml';
import { STANDARD } from '../../../core/standard';
import { edited } from './support';

const RISER = `# Rev B
railbench: 1
name:   "Riser"   # as on the silkscreen

buses:
    3:
        # By the connector
        -   {name: inlet, chip: tmp75, address: 0x4A, inputs: {temp1: 24.50}}   # U7
        -   chip: pca9546   # U9
            name: mux
            address: 0x70
            channels:
                0: [{ name: psu, chip: pmbus, address: 0x58 }, { name: fru, chip: 24c02, address: 0x50 }]
                1:
                -   { chip: lm75, address: 0x49 }
    # The spare header
    4:   # unused
# The end
`;

describe('the text', () => {
  it.each<[string, Edit, string, string]>([
    ['a rename', { kind: 'rename', device: 'inlet', name: 'air' }, 'name: inlet', 'name: air'],
    ['a name that YAML would misread', { kind: 'rename', device: 'mux', name: 'null' }, 'name: mux', 'name: "null"'],
    ['a first name', { kind: 'rename', device: '6-0049', name: 't' }, '0x49 }', '0x49, name: t }'],
    ["the board's name", { kind: 'name-board', name: 'A: #2' }, 'name:   "Riser"', 'name: "A: #2"'],
    ['a new address', { kind: 'move', device: 'mux', bus: 3, address: 0x71 }, '0x70', '0x71'],
    [
      'a deletion between brackets',
      { kind: 'delete', device: 'psu' },
      '{ name: psu, chip: pmbus, address: 0x58 }, ',
      '',
    ],
    ['a deletion of the last', { kind: 'delete', device: 'fru' }, ', { name: fru, chip: 24c02, address: 0x50 }', ''],
    [
      'a chip on an empty bus',
      { kind: 'add', bus: 4, address: 0x48, chip: 'lm75' },
      '# unused\n',
      '# unused\n      - { chip: lm75, address: 0x48 }\n',
    ],
    ['a bus', { kind: 'add-bus', bus: 9 }, '# unused\n', '# unused\n    9: []\n'],
  ])('keeps every other byte through %s', (_title, edit, before, after) => {
    expect(edited(RISER, edit).text).toBe(RISER.replace(before, after));
  });

  it('moves a device with its comments', () => {
    const { text } = edited(RISER, { kind: 'move', device: 'inlet', bus: 4, address: 0x4a });
    const lines = RISER.split('\n');
    const moved = lines.splice(6, 2).map((line) => line.slice(2));
    expect(text).toBe(lines.join('\n').replace('# unused\n', `# unused\n${moved.join('\n')}\n`));
  });

  it('deletes a device with its comments, and says so', () => {
    const { text, removed } = edited(RISER, { kind: 'delete', device: 'inlet' });
    expect(text).toBe(RISER.replace(/ +# By the connector\n.*\n/, ''));
    expect(removed).toEqual(['the comment "# By the connector"']);
    expect(edited(RISER, { kind: 'delete-bus', bus: 4 }).text).toBe(RISER.replace(/ +# The spare header\n.*\n/, ''));
  });

  it.each([
    ['a heading that stands apart', '    # Sensors\n\n', '    # Air\n    # flow\n'],
    ['a device that is commented out', '    # - { name: old, chip: lm75, address: 0x4f }\n', '    # Air\n'],
    ['a comment that is indented otherwise', '  # Front\n', ''],
  ])('leaves %s above a deleted device', (_title, kept, own) => {
    const [start, b] = ['railbench: 1\nbuses:\n  1:\n', '    # Exhaust\n    - { chip: lm75, address: 0x49 }\n'];
    const board = `${start}${kept}${own}    - { name: a, chip: lm75, address: 0x48 }\n${b}`;
    expect(edited(board, { kind: 'delete', device: 'a' }).text).toBe(start + kept + b);
  });

  it('deletes the comments of a device that has its own line between brackets', () => {
    const [start, b] = ['railbench: 1\nbuses:\n  1: [ # Front\n', '    { chip: lm75, address: 0x49 } # U2\n    ]\n'];
    const board = `${start}    # Air\n    { name: a, chip: lm75, address: 0x48 }, # U1\n${b}`;
    expect(edited(board, { kind: 'delete', device: 'a' }).text).toBe(start + b);
  });

  it('keeps the comments of a list in brackets that runs over several lines', () => {
    const start = 'railbench: 1\nbuses:\n  1: [ # Front\n';
    const [a, b] = ['{ name: a, chip: lm75, address: 0x48 }', '{ name: b, chip: lm75, address: 0x49 }'];
    const { text } = edited(`${start}    ${a}, # U1\n    ${b} # U2\n    ]\n`, {
      kind: 'move',
      device: 'a',
      bus: 2,
      address: 0x48,
    });
    expect(text).toBe(`${start}    ${b} # U2\n    ]\n  2:\n    - ${a} # U1\n`);
  });

  it('builds a board from nothing', async () => {
    const { text, started } = edited(emptyBoard('Card'), [
      { kind: 'add-bus', bus: 1, speedHz: 400_000 },
      { kind: 'add', bus: 1, address: 0x70, chip: 'pca9543', name: 'mux' },
      { kind: 'add', bus: 3, address: 0x48, chip: 'tmp75', name: 'inlet' },
      { kind: 'add', bus: 'isa', address: 0x2e, chip: 'vt1211' },
    ]);
    expect(text).toBe(`railbench: 1
name: Card

buses:
  1:
    speed: 400000
    devices:
      - name: mux
        chip: pca9543
        address: 0x70
        channels:
          1:
            - { name: inlet, chip: tmp75, address: 0x48 }

isa:
  - { chip: vt1211, port: 0x2e }
`);
    expect((await started.execute('cat /sys/bus/i2c/devices/3-0048/name')).output).toBe('tmp75\n');
  });

  it('loses no device and no comment in any run of moves, renames and additions', () => {
    const steps = fc.array(fc.tuple(fc.nat(2), fc.nat(), fc.nat()), { minLength: 1, maxLength: 6 });
    const around = { equipment: STANDARD, files: memoryFiles({}) };
    const check = (run: number[][]) => {
      let source = { fileName: 'b.yaml', text: RISER };
      run.forEach(([kind, which, where], step) => {
        const routes = new Routes(STANDARD, readBoardText(source, around));
        const { device } = [...routes.devices.values()][which % routes.devices.size];
        const buses = [...routes.segments.values()].filter(({ mux }) => mux !== device).map(({ number }) => number);
        const place = { bus: buses[where % buses.length], address: 0x10 + step };
        const edits: Edit[] = [
          { kind: 'move', device: device.name, ...place },
          { kind: 'rename', device: device.name, name: `n${step}` },
          { kind: 'add', chip: 'lm75', ...place },
        ];
        const result = applyEdit(source, edits[kind], around, (board) => new Routes(STANDARD, board));
        expect(result.started.devices.size).toBe(routes.devices.size + Number(kind === 2));
        expect(result.started.findDevice(result.device!)?.device.address).toBe(
          kind === 1 ? device.address : place.address,
        );
        source = result;
      });
      expect(source.text.match(/#.*/g)?.sort()).toEqual(RISER.match(/#.*/g)?.sort());
    };
    fc.assert(fc.property(steps, check), { seed: 7, numRuns: 25 });
  });
});

it.each<[Edit, string]>([
  [{ kind: 'add', bus: 3, address: 0x4a, chip: 'lm75' }, 'inlet is at 0x4a on bus 3 already'],
  [{ kind: 'add', bus: 3, address: 0x4b, chip: 'tmp57' }, 'unknown chip "tmp57"'],
  [{ kind: 'add', bus: 3, address: 0x2e, chip: 'vt1211' }, 'vt1211 is an ISA chip'],
  [{ kind: 'add-bus', bus: 4 }, 'there is a bus 4 already'],
  [{ kind: 'move', device: 'mux', bus: 5, address: 0x71 }, 'mux cannot go behind itself'],
  [{ kind: 'rename', device: 'inlet', name: 'psu' }, 'there is already a device "psu"'],
  [{ kind: 'rename', device: 'inlet', name: 'a.b' }, 'letters, digits'],
  [{ kind: 'rename', device: 'inlet', name: '9-0048' }, 'taken for an address'],
  [{ kind: 'delete', device: 'inlt' }, 'inlet'],
  [{ kind: 'delete-bus', bus: 5 }, 'a channel of a mux'],
])('refuses %j', (edit, reason) => {
  expect(() => edited(RISER, edit)).toThrow(reason);
});

it('refuses to change what an anchor shares', () => {
  const text = 'railbench: 1\nbuses:\n  1: &card [{ chip: lm75, address: 0x48 }]\n  2: *card\n';
  expect(() => edited(text, { kind: 'delete', device: '1-0048' })).toThrow('YAML anchor');
  expect(() => edited(text, { kind: 'delete', device: '2-0048' })).toThrow('*card');
  expect(() => edited(text, { kind: 'add', bus: 2, address: 0x49, chip: 'lm75' })).toThrow('*card');
});

describe('a board that extends another', () => {
  const files = {
    'base.dts': `&i2c1 { status = "okay"; mux@70 { compatible = "nxp,pca9543"; reg = <0x70>; };
      t@48 { compatible = "ti,tmp75"; reg = <0x48>; }; };`,
  };
  const text = 'railbench: 1\nextends: base.dts\n';

  it('renames its devices and adds to its muxes', () => {
    const edits: Edit[] = [
      { kind: 'rename', device: '1-0048', name: 'inlet' },
      { kind: 'add', bus: 3, address: 0x49, chip: 'lm75', name: 'a' },
      { kind: 'add', bus: 1, address: 0x4a, chip: 'lm75', name: 'b' },
      { kind: 'move', device: 'a', bus: 2, address: 0x49 },
    ];
    expect(edited(text, edits, files).places).toEqual(['pca9543-1-70 1-0070', 'inlet 1-0048', 'b 1-004a', 'a 2-0049']);
  });

  it('leaves deleting them to the other file', () => {
    expect(() => edited(text, { kind: 'delete', device: '1-0048' }, files)).toThrow('change it there');
  });

  it('still finds the other file from another folder', () => {
    const around = { equipment: STANDARD, files: memoryFiles({ '/boards/a/base.dts': files['base.dts'] }) };
    const moved = relocated(
      { fileName: '/boards/a/b.yaml', text: `${text}name: base.dts\n` },
      '/boards/c/d/e.yaml',
      around,
    );
    expect(moved.text).toBe('railbench: 1\nextends: ../../a/base.dts\nname: base.dts\n');
  });
});
