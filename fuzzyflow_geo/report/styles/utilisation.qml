<!-- Coloured by the share of capacity used, as on the page, and wider with more trains. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="6" label="Full or over" filter="use &gt;= 1 OR (use IS NULL AND traffic &gt; 0)"/>
      <rule symbol="5" label="75 to 100%" filter="use &gt;= 0.75 AND use &lt; 1"/>
      <rule symbol="4" label="50 to 75%" filter="use &gt;= 0.5 AND use &lt; 0.75"/>
      <rule symbol="3" label="25 to 50%" filter="use &gt;= 0.25 AND use &lt; 0.5"/>
      <rule symbol="2" label="Under 25%" filter="use &gt; 0 AND use &lt; 0.25"/>
      <rule symbol="1" label="No trains listed" filter="use = 0"/>
      <rule symbol="0" label="Traffic unknown" filter="traffic IS NULL"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="154,151,141,255"/><Option type="QString" name="line_width" value="0.4"/>
            <Option type="QString" name="line_style" value="dash"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="185,182,171,255"/><Option type="QString" name="line_width" value="0.4"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="2">
        <layer class="SimpleLine" pass="2">
          <Option type="Map">
            <Option type="QString" name="line_color" value="125,185,222,255"/><Option type="QString" name="line_width" value="1.2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 1.8 * coalesce(traffic / maximum(traffic), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="3">
        <layer class="SimpleLine" pass="3">
          <Option type="Map">
            <Option type="QString" name="line_color" value="43,119,181,255"/><Option type="QString" name="line_width" value="1.2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 1.8 * coalesce(traffic / maximum(traffic), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="4">
        <layer class="SimpleLine" pass="4">
          <Option type="Map">
            <Option type="QString" name="line_color" value="240,168,34,255"/><Option type="QString" name="line_width" value="1.2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 1.8 * coalesce(traffic / maximum(traffic), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="5">
        <layer class="SimpleLine" pass="5">
          <Option type="Map">
            <Option type="QString" name="line_color" value="217,72,15,255"/><Option type="QString" name="line_width" value="1.2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 1.8 * coalesce(traffic / maximum(traffic), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="6">
        <layer class="SimpleLine" pass="6">
          <Option type="Map">
            <Option type="QString" name="line_color" value="109,10,43,255"/><Option type="QString" name="line_width" value="1.2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.6 + 1.8 * coalesce(traffic / maximum(traffic), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(use &gt;= 0.5, floor(100 * use + 0.000001) || '%', '')" isExpression="1" fontSize="8" textColor="28,39,51,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" dist="2.5" priority="8"/>
      <rendering obstacle="0"/>
    </settings>
  </labeling>
</qgis>
