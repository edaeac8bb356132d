appId: org.railbench.app
productName: railbench
directories:
  output: dist
  buildResources: resources/icons
files:
  - out/{main,preload,renderer}/**
  - resources/**
  - LICENSE
# Plain files, because users open and copy the examples, and a worker thread cannot start from an archive.
asar: false
# serialport, node-hid and koffi bring Node-API builds, which suit every Electron.
npmRebuild: false
# The fuses stay as they are: "Open a shell on this board" runs the app's program as Node.
electronLanguages: [en-US]
publish: null

fileAssociations:
  - { ext: rbrec, name: railbench recording, mimeType: application/x-railbench-recording, role: Viewer }
  - { ext: dtb, name: Devicetree blob, mimeType: application/x-devicetree-blob, role: Viewer, rank: Alternate }
  - { ext: dts, name: Devicetree source, mimeType: text/x-devicetree-source, role: Viewer, rank: Alternate }

linux:
  target: [AppImage, deb]
  category: Development;Electronics
  icon: icon.png
  synopsis: BMC and board simulator
  maintainer: The railbench authors
  # Wayland finds a window's icon by the name of its desktop entry.
  syncDesktopName: true
appImage:
  # The default is --no-sandbox.
  executableArgs: []
win:
  target: nsis
nsis:
  # Windows registers file associations only for an install that serves every user.
  perMachine: true
  oneClick: false
mac:
  target: dmg
  category: public.app-category.developer-tools
