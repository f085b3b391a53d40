<!-- Open, so that the station shows through. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Bottleneck station"/>
    </rules>
    <symbols>
      <symbol type="marker" name="0">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="8"/>
            <Option type="QString" name="color" value="232,73,29,130"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.7"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
