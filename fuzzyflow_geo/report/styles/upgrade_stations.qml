<!-- Larger where more flow is gained. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Upgrade, larger with more gain"/>
    </rules>
    <symbols>
      <symbol type="marker" name="0">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="6"/>
            <Option type="QString" name="color" value="0,158,115,190"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.3"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="size">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="4 + 4 * coalesce(gain / maximum(gain), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="'gains ' || round(gain, if(gain &gt;= 10, 0, 2))" isExpression="1" fontSize="9" fontWeight="75" textColor="0,95,70,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="6" offsetType="1" dist="1.2" priority="8"/>
      <rendering obstacle="1"/>
    </settings>
  </labeling>
</qgis>
