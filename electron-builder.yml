appId: app.benchline.desktop
directories:
  buildResources: build
  output: release
icon: build/icon.png
artifactName: ${name}-${version}-${os}-${arch}.${ext}
# Nothing is uploaded, and the app never looks for updates.
publish: null

# `main` in package.json is the library's.
extraMetadata:
  main: out/main.cjs
files:
  - out/**
  - '!out/package.json'
  - LICENSE
  - '!node_modules/@photostructure/sqlite/{src,vendored}/**'
  - '!node_modules/**/*.{map,ts,cts,mts}'
  # Only this system's native builds. serialport has one for both kinds of Mac, and Electron never runs on musl.
  - '!node_modules/**/prebuilds/!(${platform}-${arch}|${platform}-x64+arm64)/**'
  - '!node_modules/**/prebuilds/*/*.musl.node'
electronLanguages: [en-US]

# Both native modules come prebuilt for Node-API, which every Electron loads as it is.
npmRebuild: false
asarUnpack:
  - node_modules/@serialport/bindings-cpp/prebuilds/**
  - node_modules/@photostructure/sqlite/prebuilds/**

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

win:
  target: nsis
nsis:
  oneClick: false
  include: build/installer.nsh
  allowToChangeInstallationDirectory: true

mac:
  target:
    - target: dmg
      arch: [x64, arm64]
  category: public.app-category.utilities
  extendInfo:
    NSCameraUsageDescription: Benchline shows the picture of the camera that you choose, to help you aim the stage.

linux:
  target: [AppImage, deb]
  # `benchline` is the command line.
  executableName: benchline-app
  category: Science
  maintainer: Benchline
