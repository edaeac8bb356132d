# yaml-language-server: $schema=../board.schema.json
# A few sensors, a mux and a PMBus regulator, to heat up, load and set limits on.
railbench: 1
name: First steps
buses:
  1:
    - { name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
    - { name: outlet, chip: lm75, address: 0x49, inputs: { temp1: 38 } }
    - { name: hotspot, chip: tmp112, address: 0x4a, inputs: { temp1: 61.25 } }
    - { name: fru, chip: 24c02, address: 0x50 }
  2:
    - name: riser-mux
      chip: pca9546
      address: 0x70
      channels:
        0:
          - name: slot
            chip: ina226
            address: 0x40
            properties: { shunt-resistor: 2000 }
            inputs: { vbus: 12, current: 3.2 }
        1:
          - name: core-vr
            chip: pmbus
            address: 0x58
            inputs: { vin: 12, vout: 0.9, iout: 24, page1.vout: 1.8, page1.iout: 3 }
