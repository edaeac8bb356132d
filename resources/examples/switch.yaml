# yaml-language-server: $schema=../board.schema.json
# A devicetree, given heat, fans and two fan zones without being copied.
railbench: 1
name: Switch from a devicetree
extends: switch.dts

amend:
  1-0020: { name: fanctl }
  1-0048: { name: inlet }
  1-0049: { name: cages }
  1-004c: { name: asic-diode }

plant:
  ambient: 25
  power:
    p12v: { kind: source, volts: 12 }
    vdd: { kind: regulator, from: p12v, volts: 0.8, enable: host.power }
    p3v3: { kind: regulator, from: p12v, volts: 3.3, enable: host.power }
    asic: { kind: load, from: vdd, watts: 60, heats: asic }
    optics: { kind: load, from: p3v3, watts: 20, heats: optics }
  fans:
    fan1: { max-rpm: 16000, pwm: fanctl.pwm1, tach: fanctl.fan1, from: p12v, watts: 10 }
    fan2: { max-rpm: 16000, pwm: fanctl.pwm2, tach: fanctl.fan2, from: p12v, watts: 10 }
  heat:
    asic: { capacity: 100, resistance: 2, cooled: 0.4, fans: fan1, start: 60, sensors: asic-diode.temp2 }
    optics: { capacity: 60, resistance: 3, cooled: 0.6, fans: fan2, start: 45, sensors: cages.temp1 }
  wires:
    inlet.temp1: ambient.temperature

waves:
  ambient.temperature: { shape: sine, low: 22, high: 28, period: 10m, every: 1s }

bmc:
  sensors:
    inlet: { read: inlet.temp1, warning: { high: 40 } }
    asic: { read: asic-diode.temp2, warning: { high: 90 }, critical: { high: 105 }, shutdown: true }
    optics: { read: cages.temp1, warning: { high: 65 }, critical: { high: 75 } }
    fan1: { read: fanctl.fan1, critical: { low: 1000 } }
    fan2: { read: fanctl.fan2, critical: { low: 1000 } }
  zones:
    asic:
      pwm: fanctl.pwm1
      fans: fan1
      pid: { sensors: asic, setpoint: 65, p: 4, i: 0.1 }
    optics:
      pwm: fanctl.pwm2
      fans: fan2
      stepwise: { sensors: optics, steps: [[0, 20], [45, 40], [55, 70], [62, 100]], hysteresis: 4 }
