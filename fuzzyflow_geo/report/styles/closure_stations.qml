<!-- Larger and darker where more flow is lost. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="No flow remains" filter="flow = 0"/>
      <rule symbol="1" label="Half or more of the flow is lost" filter="flow &gt; 0 and loss &gt;= flow"/>
      <rule symbol="2" label="Less than half is lost" filter="loss &gt; 0 and loss &lt; flow"/>
      <rule symbol="3" label="Harms only the cost or the range" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="marker" name="0">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="6.0"/>
            <Option type="QString" name="color" value="#3b0008"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.3"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="size">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="3.5 + 3 * coalesce(loss / maximum(loss), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="marker" name="1">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="5.5"/>
            <Option type="QString" name="color" value="#cb181d"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.3"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="size">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="3.5 + 3 * coalesce(loss / maximum(loss), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="marker" name="2">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="5.0"/>
            <Option type="QString" name="color" value="#fc9272"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.3"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="size">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="3.5 + 3 * coalesce(loss / maximum(loss), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="marker" name="3">
        <layer class="SimpleMarker" pass="0">
          <Option type="Map">
            <Option type="QString" name="name" value="diamond"/><Option type="QString" name="size" value="4.5"/>
            <Option type="QString" name="color" value="#c9b8a8"/><Option type="QString" name="outline_color" value="#000000"/>
            <Option type="QString" name="outline_width" value="0.3"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="size">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="3.5 + 3 * coalesce(loss / maximum(loss), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
