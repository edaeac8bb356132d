# yaml-language-server: $schema=../board.schema.json
# A desktop board whose Super-I/O chip watches the rails through dividers and steers the processor's fan by itself.
# Try `sensors -s`, `sensors`, `set psu-12v.volts 10.5`, `set cpu.watts 65` and `set sio.intrusion0 1`.
railbench: 1
name: Desktop PC
sensors-conf: pc/sensors.conf
isa:
  - name: sio
    chip: w83627dhg
    port: 0x2e
    # What the BIOS sets: Thermal Cruise at 55 °C ± 2 on the processor's fan, which never stops.
    fitted:
      FAN_CONFIG_1: 0x10
      FAN_CONFIG_2: 0x10
      PWM2_TARGET: 55
      TOLERANCE_1: 0x20
      PWM2_DUTY: 100
      PWM2_STOP: 60
      STEP_UP_TIME: 2
      STEP_DOWN_TIME: 4
      PWM1_DUTY: 140
    pins:
      in1: { divider: { top: 56k, bottom: 10k } }
      in4: { divider: { top: 232k, bottom: 10k, reference: 2.048 } }
      in5: { divider: { top: 22k, bottom: 10k } }
      temp3: { thermistor: { ohms: 10k, beta: 3950 } }
    inputs: { in0: 1.336, in4: -12, in5: 5, temp1: 31, temp3: 62 }
buses:
  0:
    - { name: dimm0, chip: 24c02, address: 0x50 }
    - { name: dimm1, chip: 24c02, address: 0x52 }
plant:
  power:
    psu-12v: { kind: source, volts: 12 }
    cpu: { kind: load, from: psu-12v, watts: 35, heats: cpu-die }
  heat:
    cpu-die: { capacity: 60, resistance: 1.6, cooled: 0.4, fans: cpu-fan, start: 50, sensors: sio.temp2 }
  fans:
    case-fan: { max-rpm: 1800, min-rpm: 700, pwm: sio.pwm1, tach: sio.fan1 }
    cpu-fan: { max-rpm: 3200, min-rpm: 700, pwm: sio.pwm2, tach: sio.fan2 }
  wires:
    sio.in1: psu-12v.voltage
