<!-- Width is the most plausible flow. The two directions of a pair lie side by side. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Maximum flow, wider with more" filter="mode &gt; 0"/>
      <rule symbol="1" label="No flow" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="43,123,186,140"/><Option type="QString" name="line_width" value="1"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
            <Option type="QString" name="offset" value="0.8"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.2 + 1.4 * coalesce(mode / maximum(mode), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="150,150,150,110"/><Option type="QString" name="line_width" value="0.2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
            <Option type="QString" name="line_style" value="dot"/><Option type="QString" name="offset" value="0.8"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
