@if project
<?xml version="1.0" encoding="UTF-8"?>
<configurationDescriptor version="62">
  <logicalFolder name="root" displayName="root" projectFiles="true">
    <logicalFolder name="HeaderFiles" displayName="Header Files" projectFiles="true">
      <itemPath>adc.h</itemPath>
      <itemPath>board.h</itemPath>
@if i2c
      <itemPath>i2c.h</itemPath>
@end
      <itemPath>lcd.h</itemPath>
@if menu
      <itemPath>menu.h</itemPath>
@end
@if serial
      <itemPath>serial.h</itemPath>
@end
@if swr
      <itemPath>swr.h</itemPath>
@end
@if temperature
      <itemPath>temperature.h</itemPath>
@end
    </logicalFolder>
    <logicalFolder name="SourceFiles" displayName="Source Files" projectFiles="true">
      <itemPath>adc.c</itemPath>
      <itemPath>board.c</itemPath>
@if i2c
      <itemPath>i2c.c</itemPath>
@end
      <itemPath>lcd.c</itemPath>
@if menu
      <itemPath>menu.c</itemPath>
@end
@if version
      <itemPath>panel0862.c</itemPath>
@else
      <itemPath>panel0861.c</itemPath>
@end
@if serial
      <itemPath>serial.c</itemPath>
@end
@if temperature
      <itemPath>temperature.c</itemPath>
@end
    </logicalFolder>
    <logicalFolder name="ExternalFiles" displayName="Important Files" projectFiles="false">
      <itemPath>Makefile</itemPath>
    </logicalFolder>
  </logicalFolder>
  <projectmakefile>Makefile</projectmakefile>
  <confs>
    <conf name="default" type="2">
      <toolsSet>
        <targetDevice>PIC18F4620</targetDevice>
        <platformTool>PICkit3PlatformTool</platformTool>
        <languageToolchain>XC8</languageToolchain>
        <languageToolchainVersion>1.42</languageToolchainVersion>
      </toolsSet>
      <compileType>
        <linkerTool>
          <linkerLibItems>
@if swr
            <linkerLibFileItem>dist/lib/swrmath.a</linkerLibFileItem>
@end
          </linkerLibItems>
        </linkerTool>
      </compileType>
    </conf>
  </confs>
</configurationDescriptor>
@end
