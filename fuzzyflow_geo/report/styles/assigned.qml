<!-- Width is flow, and blue deepens with use. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Bottleneck" filter="bottleneck is not null"/>
      <rule symbol="1" label="Over 80% used" filter="bottleneck is null and use &gt; 0.8"/>
      <rule symbol="2" label="50 to 80% used" filter="bottleneck is null and use &gt;= 0.5 and use &lt;= 0.8"/>
      <rule symbol="4" label="Not used" filter="bottleneck is null and flow = 0"/>
      <rule symbol="3" label="Under 50% used" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="3">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#e8491d"/><Option type="QString" name="line_style" value="solid"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="1 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="2">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#08306b"/><Option type="QString" name="line_style" value="solid"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.4 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="2">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#3787c4"/><Option type="QString" name="line_style" value="solid"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.4 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="3">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#86bfe3"/><Option type="QString" name="line_style" value="solid"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.4 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="4">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#b4b1a8"/><Option type="QString" name="line_width" value="0.3"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(flow > 0, round(flow, 1), '')" isExpression="1" fontSize="9" fontWeight="75" textColor="24,84,132,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" dist="2.5" priority="3"/>
      <rendering obstacle="0"/>
    </settings>
  </labeling>
</qgis>
