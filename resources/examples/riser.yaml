# A PCIe riser with two slots behind a mux. Slot 1 has a wrong shunt declared, so its current reads double.
railbench: 1
name: Riser bring-up
buses:
  3:
    - { name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
    - { name: fru, chip: 24c64, address: 0x50 }
    - name: slots
      chip: pca9546
      address: 0x70
      properties: { i2c-mux-idle-disconnect: true }
      channels:
        0:
          - name: slot0-power
            chip: ina226
            address: 0x40
            properties: { shunt-resistor: 2000 }
            inputs: { vbus: 12, current: 3.2 }
          - { name: slot0-heat, chip: tmp421, address: 0x4c, inputs: { temp1: 31, temp2: 58 } }
        1:
          - name: slot1-power
            chip: ina226
            address: 0x40
            properties: { shunt-resistor: 1000 }
            fitted: { shunt-resistor: 2000 }
            inputs: { vbus: 12, current: 3.2 }
          - { name: slot1-heat, chip: tmp421, address: 0x4c, inputs: { temp1: 30, temp2: 49 } }
