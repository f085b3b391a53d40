<!-- Only the stations of a flow have a role, so it is looked up in a way that allows its absence. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Origin" filter="attribute($currentfeature, 'role') = 'origin'"/>
      <rule symbol="1" label="Destination" filter="attribute($currentfeature, 'role') = 'destination'"/>
      <rule symbol="2" label="Station" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="marker" name="0">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="triangle"/><Option type="QString" name="size" value="5"/>
            <Option type="QString" name="color" value="#009e73"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="marker" name="1">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="square"/><Option type="QString" name="size" value="4"/>
            <Option type="QString" name="color" value="#1a1a1a"/><Option type="QString" name="outline_color" value="#ffffff"/>
            <Option type="QString" name="outline_width" value="0.4"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="marker" name="2">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="circle"/><Option type="QString" name="size" value="1.8"/>
            <Option type="QString" name="color" value="#ffffff"/><Option type="QString" name="outline_color" value="#333333"/>
            <Option type="QString" name="outline_width" value="0.3"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" isExpression="1" fontSize="9" fontWeight="50" textColor="34,34,34,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="6" offsetType="1" dist="1.2" priority="2"/>
      <rendering obstacle="1"/>
      <dd_properties><Option type="Map"><Option type="Map" name="properties">
        <Option type="Map" name="Bold">
          <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
          <Option name="expression" type="QString" value="coalesce(attribute($currentfeature, 'role'), '') != ''"/>
        </Option>
        <Option type="Map" name="Priority">
          <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
          <Option name="expression" type="QString" value="if(coalesce(attribute($currentfeature, 'role'), '') != '', 10, 5)"/>
        </Option>
      </Option></Option></dd_properties>
    </settings>
  </labeling>
</qgis>
