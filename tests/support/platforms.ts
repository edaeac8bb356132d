import { readdirSync } from 'node:fs';
import path from 'node:path';
import { SHARED } from './shared';

export const PLATFORMS_FOLDER = path.join(SHARED, 'platforms');
const CONFIGURATIONS_FOLDER = path.join(PLATFORMS_FOLDER, 'entity-manager');

/** By the end of its devicetree's name: one variant of each of a platform's boards. */
const BOARDS = {
  'ampere-mtjade': /mtjade/,
  'ampere-mtmitchell': /mtmitchell/,
  'facebook-anacapa': /anacapa_(mb|scm|pdb_.|bridge_.|cpu|cable|nfc_adaptor)\.json/,
  'facebook-bletchley': /bletchley_/,
  'facebook-catalina': /catalina_(fio|hdd_adc_ina|hdd_nvme|osfp|scm|pdb.*delta)/,
  'facebook-harma': /harma_(mb|mb_ssd_boards|fanboard|scm|bsm)\.json/,
  'facebook-minerva': /minerva_(cmm|cmm_bsm|cmm_misc_boards|cmm_scm|fanboard_adc_ti|fanboard_misc|pdb|janga_smb)\.json/,
  'facebook-tiogapass': /fbtp/,
  'facebook-yosemite4':
    /yosemite4(|_chassis|_cpu|_sentineldome_t1|_wailuafalls|_fanboard_fsc_max.*mps|_medusaboard_adc_ti_hsc_adi|_spiderboard_adc_ti_pwr_rt)\.json/,
  'ibm-rainier': /ibm.(rainier_2u|nisqually|blyth\.|ingraham)/,
  'ibm-sbp1': /sbp1/,
  'nvidia-gb200nvl-bmc': /nvidia.(gb200|bmc_|cx7|p3809|cable)/,
};

export type PlatformName = keyof typeof BOARDS;
export const PLATFORM_NAMES = Object.keys(BOARDS) as PlatformName[];

export function configurationFiles(pattern = /./) {
  const names = readdirSync(CONFIGURATIONS_FOLDER, { recursive: true, encoding: 'utf8' });
  const chosen = names.filter((name) => name.endsWith('.json') && pattern.test(name)).sort();
  return chosen.map((name) => path.join(CONFIGURATIONS_FOLDER, name));
}

export function realPlatform(name: PlatformName) {
  const devicetree = path.join(PLATFORMS_FOLDER, 'devicetrees', `aspeed-bmc-${name}.dts`);
  return { devicetree, entityManager: configurationFiles(BOARDS[name]) };
}
