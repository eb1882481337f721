<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mechdesk">
    <comment>Mechdesk design</comment>
    <sub-class-of type="application/toml"/>
    <icon name="mechdesk"/>
    <glob pattern="*.mechdesk"/>
  </mime-type>
</mime-info>
