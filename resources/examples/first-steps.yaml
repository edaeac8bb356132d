# yaml-language-server: $schema=../board.schema.json
# Three temperature sensors on one bus, to heat up and to set limits on.
railbench: 1
name: First steps
buses:
  1:
    - { name: inlet, chip: tmp75, address: 0x48, inputs: { temp1: 24.5 } }
    - { name: outlet, chip: lm75, address: 0x49, inputs: { temp1: 38 } }
    - { name: hotspot, chip: tmp112, address: 0x4a, inputs: { temp1: 61.25 } }
