<!-- The plan is two rails, so that a single upgrade of the same line shows between them. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Upgrade, wider with more gain" filter="not in_plan"/>
      <rule symbol="1" label="In the plan" filter="in_plan"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="0,158,115,190"/><Option type="QString" name="line_width" value="2.5"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="1.2 + 2.8 * coalesce(gain / maximum(gain), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#7b3294"/><Option type="QString" name="line_width" value="0.7"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
            <Option type="QString" name="offset" value="2.4"/>
          </Option>
        </layer>
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#7b3294"/><Option type="QString" name="line_width" value="0.7"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
            <Option type="QString" name="offset" value="-2.4"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(in_plan, 'plan: add ' || round(add, 2), if(kind = 'several', 'together gain ', 'gains ') || round(gain, if(gain &gt;= 10, 0, 2)))" isExpression="1" fontSize="9" fontWeight="75" textColor="0,95,70,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" dist="2.5" priority="8"/>
      <rendering obstacle="0" labelPerPart="1"/>
      <dd_properties><Option type="Map"><Option type="Map" name="properties">
        <Option type="Map" name="Color">
          <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
          <Option name="expression" type="QString" value="if(in_plan, '#7b3294', '#005f46')"/>
        </Option>
      </Option></Option></dd_properties>
    </settings>
  </labeling>
</qgis>
