<!-- Two rails, so that an upgrade of the same stretch shows between them. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Widen"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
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
      <text-style fieldName="'add ' || round(add, 2)" isExpression="1" fontSize="9" fontWeight="75" textColor="123,50,148,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" dist="2.5" priority="8"/>
      <rendering obstacle="0"/>
    </settings>
  </labeling>
</qgis>
