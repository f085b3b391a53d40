<!-- A halo, so that the flow shows through, and a ring that is seen however short the stretch is. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Together these set the limit" filter="in_cut"/>
      <rule symbol="1" label="Just as tight" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="232,73,29,70"/><Option type="QString" name="line_width" value="7"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
        <layer class="MarkerLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="placement" value="centralpoint"/>
          </Option>
          <symbol type="marker" name="@0@1">
            <layer class="SimpleMarker" pass="0">
              <Option type="Map">
                <Option type="QString" name="name" value="circle"/><Option type="QString" name="size" value="7"/>
                <Option type="QString" name="color" value="0,0,0,0"/><Option type="QString" name="outline_color" value="#000000"/>
                <Option type="QString" name="outline_width" value="0.6"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="232,73,29,40"/><Option type="QString" name="line_width" value="7"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
        <layer class="MarkerLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="placement" value="centralpoint"/>
          </Option>
          <symbol type="marker" name="@1@1">
            <layer class="SimpleMarker" pass="0">
              <Option type="Map">
                <Option type="QString" name="name" value="square"/><Option type="QString" name="size" value="5.5"/>
                <Option type="QString" name="color" value="0,0,0,0"/><Option type="QString" name="outline_color" value="#000000"/>
                <Option type="QString" name="outline_width" value="0.3"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
