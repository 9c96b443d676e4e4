<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-basinlab">
    <comment>Basinlab project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="basinlab"/>
    <glob pattern="*.basinlab"/>
  </mime-type>
</mime-info>
