appId: app.datex-viewer
productName: DATEX II Viewer
copyright: Copyright © 2026 The DATEX II Viewer contributors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icons/icon.png
publish: null

directories:
  output: release

# The bundles hold every library. The only dependency left is the command line's copy of Node, and Electron has its own.
files:
  - dist/**
  - "!dist/cache"
  - resources/demo/**
  - resources/icons/*.png
  - LICENSE
  - "!**/node_modules/**"
npmRebuild: false
asar: true

extraMetadata:
  desktopName: datex-viewer.desktop
  author:
    name: The DATEX II Viewer contributors
  # A Debian package must name a web site. This is the standard's.
  homepage: https://datex2.eu

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Setting fuses breaks the signature without which Apple silicon refuses to start the app.
  resetAdHocDarwinSignature: true

win:
  target: [nsis, portable]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # Adds "Open with". A file association would make the viewer the default for every XML file.
  include: resources/open-with.nsh
portable:
  artifactName: ${name}-${version}-portable.${ext}

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.developer-tools
  hardenedRuntime: true
  fileAssociations:
    - ext: xml
      name: XML document
      role: Viewer
      rank: Alternate

linux:
  target: [AppImage, deb]
  # The name datex-viewer is the launcher's.
  executableName: datex-viewer-app
  extraFiles:
    - from: resources/linux/datex-viewer
      to: datex-viewer
  category: Development
  maintainer: The DATEX II Viewer contributors
  synopsis: Client and validator for DATEX II road traffic feeds
  mimeTypes: [application/xml, text/xml]
  syncDesktopName: true
  desktop:
    entry:
      Name: DATEX II Viewer
deb:
  fpm: [resources/linux/datex-viewer=/usr/bin/datex-viewer]
  # This list replaces electron-builder's, which lacks libraries that Electron does not load without.
  depends:
    - libasound2t64 | libasound2
    - libgbm1
    - libudev1
    - libcups2
    - libgtk-3-0
    - libnss3
    - libatspi2.0-0
    - libnotify4
    - libsecret-1-0
    - libuuid1
    - libxss1
    - libxtst6
    - xdg-utils
