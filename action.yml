name: htmltoapp-deno
description: Turn an HTML site into a signed macOS app, zipped and optionally notarized, on a Linux or macOS runner.
branding:
  icon: package
  color: blue

inputs:
  source:
    description: The site's folder, or one HTML file.
    default: site
  out:
    description: The folder that receives the app and its archives.
  config:
    description: A config file to read in place of the site's htmltoapp.json.
  name:
    description: The app's name.
  id:
    description: The bundle identifier, such as com.example.notes.
  app-version:
    description: The app's version. A leading v is dropped, so a tag's name will do.
  icon:
    description: An image for the app's icon.
  target:
    description: macos-arm64, macos-x64, macos-universal, linux-x64 or linux-arm64.
  engine:
    description: auto, compiled or stock.
  zip:
    description: Whether to write a zip file.
    default: "true"
  dmg:
    description: Whether to write a disk image.
  certificate:
    description: A Developer ID Application certificate with its private key, as a .p12 file in base64.
  certificate-password:
    description: The password of that .p12 file.
  notary-key:
    description: The text of an App Store Connect API key's .p8 file. With it, the app is notarized.
  notary-key-id:
    description: That key's id.
  notary-issuer:
    description: That key's issuer id.
  update-url:
    description: The HTTPS folder in which the app looks for updates.
  update-key:
    description: The text of the key file that keygen wrote. Pass it from a secret.
  release-notes:
    description: A file of text that the app shows when it offers this version.

outputs:
  app:
    description: The app's path.
    value: ${{ steps.build.outputs.app }}
  zip:
    description: The zip file's path, if one was written.
    value: ${{ steps.build.outputs.zip }}
  dmg:
    description: The disk image's path, if one was written.
    value: ${{ steps.build.outputs.dmg }}
  update-data:
    description: The path of the update's data file, if the app has updates.
    value: ${{ steps.build.outputs.update-data }}
  update-feed:
    description: The path of the update's feed, if the app has updates.
    value: ${{ steps.build.outputs.update-feed }}
  name:
    description: The app's name.
    value: ${{ steps.build.outputs.name }}
  version:
    description: The app's version.
    value: ${{ steps.build.outputs.version }}
  signing:
    description: ad-hoc, developer-id or notarized; empty for a Linux app.
    value: ${{ steps.build.outputs.signing }}

runs:
  using: composite
  steps:
    # A step of its own, so that no crate's build script sees a secret.
    - name: Install rcodesign
      if: runner.os == 'Linux' && inputs.certificate != ''
      shell: bash
      run: command -v rcodesign || cargo install --locked --version 0.29.0 apple-codesign

    # Into a folder of its own, so that the job's PATH and its project's dependencies stay as they are.
    - name: Install Deno
      shell: bash
      run: |
        mkdir -p "$RUNNER_TEMP/htmltoapp-deno"
        npm install --prefix "$RUNNER_TEMP/htmltoapp-deno" --no-save --no-audit --no-fund --ignore-scripts deno@2.9.6

    - name: Build the app
      id: build
      shell: bash
      env:
        INPUT_SOURCE: ${{ inputs.source }}
        INPUT_OUT: ${{ inputs.out }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_NAME: ${{ inputs.name }}
        INPUT_ID: ${{ inputs.id }}
        INPUT_APP_VERSION: ${{ inputs.app-version }}
        INPUT_ICON: ${{ inputs.icon }}
        INPUT_TARGET: ${{ inputs.target }}
        INPUT_ENGINE: ${{ inputs.engine }}
        INPUT_ZIP: ${{ inputs.zip }}
        INPUT_DMG: ${{ inputs.dmg }}
        INPUT_CERTIFICATE: ${{ inputs.certificate }}
        INPUT_CERTIFICATE_PASSWORD: ${{ inputs.certificate-password }}
        INPUT_NOTARY_KEY: ${{ inputs.notary-key }}
        INPUT_NOTARY_KEY_ID: ${{ inputs.notary-key-id }}
        INPUT_NOTARY_ISSUER: ${{ inputs.notary-issuer }}
        INPUT_UPDATE_URL: ${{ inputs.update-url }}
        INPUT_UPDATE_KEY: ${{ inputs.update-key }}
        INPUT_RELEASE_NOTES: ${{ inputs.release-notes }}
      run: |
        # A cancelled job signals only this process. Neither bash nor npm's wrapper would pass that on.
        deno=$("$RUNNER_TEMP/htmltoapp-deno/node_modules/.bin/deno" eval --no-config --print 'Deno.execPath()')
        exec "$deno" run --quiet --allow-all --frozen \
          --config "$GITHUB_ACTION_PATH/deno.json" "$GITHUB_ACTION_PATH/scripts/action/main.ts"
