<!-- A saved network. An assumed capacity counts as given once it is edited. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Capacity assumed" filter="cap_source = 'assumed' and capacity = cap_saved"/>
      <rule symbol="1" label="Capacity given" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#b07d2b"/><Option type="QString" name="line_width" value="0.5"/>
            <Option type="QString" name="capstyle" value="flat"/><Option type="QString" name="joinstyle" value="round"/>
            <Option type="QString" name="line_style" value="dash"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#444444"/><Option type="QString" name="line_width" value="0.5"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
