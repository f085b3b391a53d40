<!-- A straight line for each demand, wider with more. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Some is left behind" filter="left_behind &gt; 0"/>
      <rule symbol="1" label="All is carried" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#cb181d"/><Option type="QString" name="line_style" value="dash"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.2 + 1.2 * coalesce(demand / maximum(demand), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="120,120,120,90"/><Option type="QString" name="line_style" value="solid"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="0.2 + 1.2 * coalesce(demand / maximum(demand), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
