<!-- Stations with a throughput. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Bottleneck station" filter="bottleneck is not null"/>
      <rule symbol="1" label="Station with a throughput" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="marker" name="0">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="6"/>
            <Option type="QString" name="color" value="232,73,29,200"/><Option type="QString" name="outline_color" value="#000000"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="marker" name="1">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="6"/>
            <Option type="QString" name="color" value="55,135,196,200"/><Option type="QString" name="outline_color" value="#000000"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
