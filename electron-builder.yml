# The desktop packages. docs/install.md says how to build them, and which have been run.
appId: app.respin.desktop
copyright: Respin contributors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: resources
icon: resources/icon.png
publish: null

# Every dependency is bundled into dist/ already.
files:
  - dist
  - '!dist/.built-*'
  - '!node_modules'
npmRebuild: false
electronLanguages: [en-US, en]

# Beside the asar, since the system cannot run a program from inside one.
extraResources:
  - { from: node_modules/dugite/git, to: git }
  - { from: LICENSE, to: licences/respin.txt }
  - { from: resources/packaging/git-notice.txt, to: licences/git.txt }
  - { from: dist/third-party-licences.md, to: licences/engine.md }
  - { from: dist/renderer/third-party-licences.md, to: licences/window.md }
  - { from: node_modules/monaco-editor/ThirdPartyNotices.txt, to: licences/monaco-editor.txt }

electronFuses:
  # The engine and the command line run as plain Node, which starts early, needs no display and can read a terminal.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Changing a fuse breaks the signature, without which macOS on Apple silicon starts nothing.
  resetAdHocDarwinSignature: true

win:
  target: [nsis, portable]
  extraFiles:
    - { from: resources/packaging/respin.cmd, to: bin/respin.cmd }
    - { from: resources/packaging/respin, to: bin/respin }
nsis:
  # For one user, with no need for an administrator.
  oneClick: false
  perMachine: false
  allowToChangeInstallationDirectory: true
  artifactName: ${productName}-${version}-setup-${arch}.${ext}
portable:
  # A folder for each start, so that a second one does not remove the first one's. The builder's manual says that false
  # does this; its code says true.
  unpackDirName: true
  artifactName: ${productName}-${version}-portable-${arch}.${ext}

mac:
  target: [dmg]
  category: public.app-category.developer-tools
  extendInfo:
    # So that a folder can be dropped on the Dock, and appears among the recent ones there.
    CFBundleDocumentTypes:
      - {
          CFBundleTypeName: Folder,
          CFBundleTypeRole: Editor,
          LSHandlerRank: Alternate,
          LSItemContentTypes: [public.folder],
        }

linux:
  target: [deb, tar.gz]
  category: Development
  executableName: respin
  maintainer: Respin contributors
