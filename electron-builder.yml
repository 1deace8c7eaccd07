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
  - "!dist/main/cli.js"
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
  target: dmg
  category: public.app-category.developer-tools
  hardenedRuntime: true
  fileAssociations:
    - ext: xml
      name: XML document
      role: Viewer
      rank: Alternate

linux:
  target: [AppImage, deb]
  category: Development
  maintainer: The DATEX II Viewer contributors
  synopsis: Client and validator for DATEX II road traffic feeds
  mimeTypes: [application/xml, text/xml]
  syncDesktopName: true
  desktop:
    entry:
      Name: DATEX II Viewer
