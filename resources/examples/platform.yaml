# yaml-language-server: $schema=../board.schema.json
# A BMC's devicetree and entity-manager's files, with a fan loop and a riser to unplug.
railbench: 1
name: OpenBMC platform
extends: platform/aspeed-bmc-example.dts
entity-manager:
  - { file: platform/baseboard.json, bus: 1, address: 0x50 }
  - { file: platform/riser.json, bus: 16 }
