<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-extension-note">
    <comment>NOTE document</comment>
    <glob pattern="*.note"/>
  </mime-type>
</mime-info>
