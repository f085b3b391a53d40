<!-- A halo, so that the flow shows through, and a ring that is seen however short the stretch is. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="In one minimum cut, together" filter="in_cut"/>
      <rule symbol="1" label="In another minimum cut" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option name="line_color" value="232,73,29,70"/><Option name="line_width" value="7"/>
            <Option name="capstyle" value="round"/><Option name="joinstyle" value="round"/>
          </Option>
        </layer>
        <layer class="MarkerLine" pass="1">
          <Option type="Map">
            <Option name="placement" value="centralpoint"/>
          </Option>
          <symbol type="marker" name="@0@1">
            <layer class="SimpleMarker" pass="0">
              <Option type="Map">
                <Option name="name" value="circle"/><Option name="size" value="7"/>
                <Option name="color" value="0,0,0,0"/><Option name="outline_color" value="#000000"/>
                <Option name="outline_width" value="0.6"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option name="line_color" value="232,73,29,40"/><Option name="line_width" value="7"/>
            <Option name="capstyle" value="round"/><Option name="joinstyle" value="round"/>
          </Option>
        </layer>
        <layer class="MarkerLine" pass="1">
          <Option type="Map">
            <Option name="placement" value="centralpoint"/>
          </Option>
          <symbol type="marker" name="@1@1">
            <layer class="SimpleMarker" pass="0">
              <Option type="Map">
                <Option name="name" value="square"/><Option name="size" value="5.5"/>
                <Option name="color" value="0,0,0,0"/><Option name="outline_color" value="#000000"/>
                <Option name="outline_width" value="0.3"/>
              </Option>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
