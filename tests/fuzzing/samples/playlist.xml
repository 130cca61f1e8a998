<?xml version="1.0" encoding="UTF-8"?>
<playlist version="4">
  <alias name="Peña Fire" list="County" group="Ward County">
    <id type="talkgroup" protocol="APCO25" value="1201"/><id type="priority" priority="-1"/>
  </alias>
  <alias name="Engine 1" list="County"><id type="radio" protocol="APCO25" value="1200101"/></alias>
  <alias name="Old" list="County"><id type="talkgroupID" talkgroup="04B2"/></alias>
  <alias name="Mall" list="Shops"><id type="talkgroup" protocol="DMR" value="1"/></alias>
  <channel system="County" site="Hill" name="Control">
    <source_configuration frequency="851012500"><frequency>851262500</frequency></source_configuration>
    <decode_configuration type="decodeConfigP25Phase2">
      <scramble_parameters wacn="781824" system="929" nac="673"/>
    </decode_configuration>
  </channel>
</playlist>
