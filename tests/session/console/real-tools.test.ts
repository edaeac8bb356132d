import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { expandBraces } from '../../../core/session/console/braces';
import { quoteWord, splitWords } from '../../../core/session/console/words';
import { mirrored } from '../../support/compare-sensors';
import { canRunSensors, onMirror } from '../../support/sensors';
import { fileWith } from '../../support/traffic';
import { yamlSession } from '../../support/yaml-board';

const session = yamlSession(`
  buses:
    3:
      - { chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
      - { chip: tmp75, address: 0x49, inputs: { temp1: 41 } }
    10:
      - { chip: tmp421, address: 0x4c, inputs: { temp1: -3, temp2: 105 } }`);
const HWMON = '/sys/class/hwmon';
const TEXT = String.raw`echo -e 'in1: 12.1 V\nin10: 3.3 V\nin2: -5 V\n\nfan1:\t900 RPM\nFan2:\t900 RPM\nin2: -5 V\nin2: -5 V\nalarm\nin3: 0.9 V'`;
const BYTES = String.raw`echo -ne 'AB\x00\xff\x80\x8a\t\r\x1b\x7f\n~ \\0123456789'`;
const END = '=== end';

/** One bash runs all the scripts. Gives each one's output, and whether it failed. */
function realOutcomes(scripts: string[], run: (program: string[]) => { stdout: string }) {
  const whole = scripts.map((script) => `(${script}\n) 2>/dev/null; echo "${END} $?"`).join('\n');
  const { stdout } = run(['bash', fileWith(`set -o pipefail; export LC_ALL=C\n${whole}`, 'script')]);
  return [...stdout.matchAll(new RegExp(`(.*?)${END} (\\d+)\n`, 'gs'))].map(([, text, code]) => [text, code !== '0']);
}

function ourOutcome(script: string) {
  const results = ['cd /', ...script.split('\n')].map((line) => session.executeNow(line));
  return [results.map(({ output }) => output).join(''), results.at(-1)!.error !== null];
}

const each = (start: string, ...rests: string[]) => rests.map((rest) => `${start} ${rest}`);

describe.skipIf(!canRunSensors || !existsSync('/usr/bin/hexdump'))('as bash and the GNU tools, on a mirror', () => {
  const scripts = [
    ...each(`${TEXT} | grep`, '-A1 in1', '-B2 -n -i fan', '-C1 -e alarm -e in10', '-A0 V', '-m2 -A2 in', '-x alarm'),
    ...each(`${TEXT} | grep`, '-C9 -v V', '-c -m1 in', '-Fx -e "" -e alarm', '--color=auto --context=1 -B0 Fan'),
    ...each(`${TEXT} | cut`, '-d: -f2', "-d' ' -f1,3-", '-s -d: -f-1', '-f2', '-c2-4,7', '-b 3-', '-f0', '-d:: -f1'),
    ...each(
      `${TEXT} | sort`,
      '',
      '-r',
      '-u',
      '-f',
      '-V',
      '-k2n',
      '-k2,2 -nr',
      '-t: -k2,2n -k1,1r',
      '-un -k2',
      '-bs -k2',
    ),
    ...each(`${TEXT} | uniq`, '', '-c', '-d', '-u'),
    ...each(`${TEXT} | wc`, '', '-l', '-w', '-c', '-cl'),
    ...each(`${TEXT} | head`, '-n -7', '-n -70', '-c 6', '-c -80', '-v -n1', '-n0'),
    ...each(`${TEXT} | tail`, '-n +9', '-n +0', '-n -2', '-3', '-c 5', '-c +80', '-n0', '--lines=40'),
    ...each(`${TEXT} | cat`, '-n', '-E', '-T'),
    ...each(`${BYTES} |`, 'cat -v', 'cat -An', 'wc -lc', 'hexdump -b', 'hexdump -c', 'hexdump -d', 'hexdump -x -n 17'),
    `cat ${HWMON}/hwmon{0..2}/{name,temp1_{input,none}}`,
    `grep -E '0{3,4}' ${HWMON}/hwmon{1,0}/temp*_{input,max}`,
    `grep -A1 -n . ${HWMON}/hwmon[01]/name`,
    `grep -L 75 ${HWMON}/*/name`,
    `grep -r --include=*_{input,max} . ${HWMON}/hwmon0/ | sort`,
    `grep -r --include=none . ${HWMON}/hwmon0/`,
    `head -qn1 ${HWMON}/*/name`,
    `wc ${HWMON}/*/name`,
    `wc -l ${HWMON}/hwmon0/name`,
    `sort -n ${HWMON}/*/temp?_input`,
    `cut -c4- ${HWMON}/{hwmon2,none}/name`,
    ...each('ls', `-r ${HWMON}`, '-v /sys/bus/i2c/devices', `-F ${HWMON}/hwmon0 ${HWMON}/hwmon1/`, `-LF ${HWMON}`),
    ...each('ls', '-R /sys/bus/i2c/devices/3-0048/', '-aR --color=never /sys/bus/i2c/drivers/lm75'),
    `cd ${HWMON}/hwmon1\ncd /sys/bus\ncd -\ncat name\ncd -`,
    ...each(
      'find',
      '/sys/devices -name "temp*_input"',
      `${HWMON} ${HWMON}/hwmon0 ${HWMON}/hwmon1/ /sys/none`,
      '/sys/devices -type d -path "*/hwmon/*"',
      '/sys/bus/i2c -mindepth 2 -maxdepth 2 -type l ! -name "i2c-*"',
      String.raw`/sys/devices \( -iname NAME -o -name '*_max' \) -a -not -path '*0049*'`,
      '/sys/devices -name name -o -name temp2_input -print',
      `-L ${HWMON}/* -maxdepth 1 -name 'temp?_input' -o -type d`,
      String.raw`/sys/devices -name 'temp*_input' -exec cat {} \;`,
      String.raw`/sys/devices -name name -exec grep -q tmp75 {} \; -exec echo is:{} \;`,
      "/sys/devices -name 'temp1_*' -exec grep 000 {} +",
      '/sys/devices -name temp1_input | xargs grep -H .',
      '/sys/devices -name temp1_input -print0 | xargs -0 -n2 cat',
      '/sys/devices -name none | xargs -r cat',
    ).map((line) => `${line} | sort`),
    `cd ${HWMON}/hwmon2\nfind -name 'temp2*' | sort`,
    `ls ${HWMON} | xargs -I % cat ${HWMON}/%/name`,
    `ls ${HWMON} | xargs`,
    `sh -c 'cat ${HWMON}/*/name | uniq -c' | tee /dev/null`,
  ];
  let real;
  beforeAll(async () => {
    const mirror = await mirrored(session);
    real = realOutcomes(scripts, (program) => onMirror(mirror, program));
  });
  test.each(scripts.map((script, index) => [script.replace(TEXT, 'TEXT'), index] as const))('%s', (_, index) =>
    expect(ourOutcome(scripts[index])).toEqual(real[index]),
  );
});

const utilLinux = spawnSync('dmesg', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

test.skipIf(!utilLinux).each(['', '-t', '-x', '-xt', '-r', '-k', '-l err,warn', '--level=info'])(
  'dmesg %s prints what the real one makes of the same messages',
  (options) => {
    session.world.log.add('kernel', 'warning', 'a warning');
    session.world.log.add('kernel', 'error', 'an error');
    const file = fileWith(session.executeNow('dmesg -r').output, 'kmsg');
    const { stdout } = spawnSync('sh', ['-c', `dmesg -F "$0" ${options}`, file], { encoding: 'utf8' });
    expect([stdout !== '', session.executeNow(`dmesg ${options}`).output]).toEqual([true, stdout]);
  },
);

test.skipIf(process.platform !== 'linux')('dmesg -T has the dates of a board that starts at the epoch', () => {
  const seconds = /\d+/.exec(session.executeNow('dmesg').output)![0];
  const date = spawnSync('date', ['-ud', `@${seconds}`, '+[%c]'], { encoding: 'utf8', env: { LC_ALL: 'C' } }).stdout;
  expect(session.executeNow('dmesg -T').output.split(/(?<=\])/)[0]).toBe(date.trim());
});

test.skipIf(process.platform !== 'linux')('braces expand as in bash', () => {
  const end = fc.constantFrom('0', '1', '3', '-2', '02', '-01', '+2', '10', 'a', 'd');
  const sequence = fc.tuple(end, end, fc.constantFrom('', '', '..2', '..-3', '..0'));
  const plain = fc.constantFrom('a', 'b/', '1', '.', '\\,', "'{'", '"}"', "'x y'", '\\{');
  const { word } = fc.letrec((tie) => ({
    list: fc.array(tie('word'), { minLength: 1, maxLength: 3 }).map((choices) => `{${choices.join(',')}}`),
    piece: fc.oneof(
      { maxDepth: 2 },
      plain,
      fc.constantFrom('{', '}', ',', '{}'),
      sequence.map(([first, last, step]) => `{${first}..${last}${step}}`),
      tie('list'),
    ),
    word: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
  }));
  const ours = (text: string) => expandBraces(splitWords(text), () => true).map((each) => each.text);
  const words = fc.sample(word, { seed: 24, numRuns: 2000 }).filter((text) => text.length < 60);
  const script = fileWith(words.map((text) => `printf '%s|' start ${text}; echo`).join('\n'), 'script');
  const real = spawnSync('bash', [script], { encoding: 'utf8', maxBuffer: 1 << 26 }).stdout.split('\n');
  const differing = words.flatMap((text, index) => {
    const line = `${['start', ...ours(text)].join('|')}|`;
    return line === real[index] ? [] : [`${quoteWord(text)} gives ${line}, not ${real[index]}`];
  });
  expect(differing).toEqual([]);
  expect(words.filter((text) => ours(text).length > 1).length).toBeGreaterThan(300);
});
