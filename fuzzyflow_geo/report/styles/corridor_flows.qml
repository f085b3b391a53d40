<!-- Width is the flow of all a corridor's tracks together. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="1" label="Bottleneck" filter="bottleneck"/>
      <rule symbol="0" label="Corridor, wider with more flow" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="55,135,196,170"/><Option type="QString" name="line_width" value="1.8"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
        <layer class="MarkerLine" pass="5">
          <Option type="Map">
            <Option type="QString" name="interval" value="16"/><Option type="QString" name="offset_along_line" value="4"/>
          </Option>
          <symbol type="marker" name="@0@1">
            <layer class="SimpleMarker" pass="0">
              <Option type="Map">
                <Option type="QString" name="name" value="filled_arrowhead"/><Option type="QString" name="size" value="3"/>
                <Option type="QString" name="color" value="#ffffff"/><Option type="QString" name="outline_color" value="#1a1a1a"/>
                <Option type="QString" name="outline_width" value="0.2"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#e8491d"/><Option type="QString" name="line_width" value="1.8"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
        <layer class="MarkerLine" pass="5">
          <Option type="Map">
            <Option type="QString" name="interval" value="16"/><Option type="QString" name="offset_along_line" value="4"/>
          </Option>
          <symbol type="marker" name="@1@1">
            <layer class="SimpleMarker" pass="0">
              <Option type="Map">
                <Option type="QString" name="name" value="filled_arrowhead"/><Option type="QString" name="size" value="3"/>
                <Option type="QString" name="color" value="#ffffff"/><Option type="QString" name="outline_color" value="#1a1a1a"/>
                <Option type="QString" name="outline_width" value="0.2"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(cap_source = 'assumed' and flow >= 1, round(flow), round(flow, 2))" isExpression="1" fontSize="9" fontWeight="75" textColor="24,84,132,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" dist="2.5" priority="3"/>
      <rendering obstacle="0"/>
    </settings>
  </labeling>
</qgis>
