import type { ChipDefinition, ChipsByName } from '../../hardware/chip-definition';
import type { JsonObject } from '../jsonc';
import type { Role } from './model';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** The Types that each daemon takes, as of July 2026. */
const TYPES: Partial<Record<Role, string[]>> = {
  temperature: words(`
    ADM1021 BME280 DPS310 EMC1403 EMC1412 EMC1413 EMC1414 G751 HDC1080 JC42 LM75A LM95234 MAX31725 MAX31730 MAX6581
    MAX6639 MAX6654 MCP9600 NCT6779 NCT7802 PT5161L SBTSI SI7020 TMP75 TMP100 TMP112 TMP175 TMP411 TMP421 TMP432 TMP441
    TMP451 TMP461 TMP464 TMP468 TMP1075 W83773G`),
  psu: words(`
    ADC128D818 ADM1266 ADM1272 ADM1275 ADM1278 ADM1281 ADM1293 ADS1015 ADS7830 AHE50DC_FAN BMR490 CRPS185 DPS800
    E50SN12051 INA219 INA226 INA230 INA233 INA238 IPSPS1 IR35221 IR38060 IR38164 IR38263 ISL28022 ISL68137 ISL68220
    ISL68223 ISL69225 ISL69243 ISL69260 LM25066 LM5066I LTC2945 LTC4286 LTC4287 MAX5970 MAX11607 MAX11615 MAX11617
    MAX16601 MAX20710 MAX20730 MAX20734 MAX20796 MAX34451 MP2856 MP2857 MP2869 MP2925 MP2929 MP2971 MP2973 MP2975 MP2993
    MP5023 MP5926 MP5990 MP5998 MP9945 MP29612 MPQ8785 NCP4200 PLI1209BC PXE1610 Q54SN120A1 Q54SW120A7 RAA228000
    RAA228004 RAA228006 RAA228228 RAA228620 RAA229001 RAA229004 RAA229126 RTQ6056 SBRMI SQ52206 SY24655 TDA38640 TPS25990
    TPS53679 TPS546D24 XDP710 XDPE11280 XDPE12284 XDPE152C4 cffps cffps1 cffps2 cffps3 pmbus smpro_hwmon`),
  adc: ['ADC'],
  fan: words('AspeedFan HPEFan I2CFan NuvotonFan'),
  value: words(`
    Average CFMSensor ExitAirTempSensor ExternalSensor IpmbSensor MCUTempSensor Maximum Minimum ModifiedMedian NVME1000
    SmbpbiVirtualEeprom Sum XeonCPU`),
  device: [
    ...words('ADS7828 EEPROM MAX31790 MAX34440 PCA9537 PCF85053 PIC32 Q50SN12072 RAA229620 RAA229621 SIC450'),
    ...words('01 02 04 08 16 32 64 128 256').map((kilobits) => `EEPROM_24C${kilobits}`),
    ...words('9542 9543 9544 9545 9546 9547 9548 9846 9847 9848 9849').map((part) => `PCA${part}Mux`),
  ],
  presence: ['GPIODeviceDetect'],
  connector: ['IntelFanConnector'],
  'fan-control': words('Pid Pid.Zone Stepwise'),
};

export const KNOWN_TYPES: ReadonlyMap<string, Role> = new Map(
  Object.entries(TYPES).flatMap(([role, types]) => types.map((type) => [type, role as Role])),
);

/** What holds a FRU where nothing says which EEPROM it is. */
const USUAL_EEPROM = '24c64';

/** The name that Linux is given for a Type. */
export function partNameOf(type: string): string {
  return type === 'EEPROM' ? USUAL_EEPROM : type.replace(/^EEPROM_|Mux$|_hwmon$/g, '').toLowerCase();
}

export function chipOfType(type: string, chips: ChipsByName): ChipDefinition | undefined {
  const name = partNameOf(type);
  const chip = chips.get(name) ?? chips.get(`ibm_${name}`);
  return chip?.bus === 'i2c' ? chip : undefined;
}

/** Platforms patch further parts into the daemons' lists, so an entry that looks like a sensor is taken for one. */
export function roleOf(values: JsonObject, chips: ChipsByName): Role {
  const type = String(values.Type);
  const known = KNOWN_TYPES.get(type);
  if (known) return known;
  const chip = chipOfType(type, chips);
  if (values.Bus === undefined || values.Address === undefined) return 'Thresholds' in values ? 'value' : 'unused';
  if (chip?.category === 'temperature') return 'temperature';
  if ('Labels' in values || chip?.category === 'pmbus' || chip?.category === 'power') return 'psu';
  return 'Thresholds' in values ? 'temperature' : chip ? 'device' : 'unused';
}

/** Such an entry makes its device, where the board has none at its place. */
export function makesDevice(role: Role): boolean {
  return role === 'temperature' || role === 'psu' || role === 'device';
}
