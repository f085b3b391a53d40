<!-- Width is flow and blue deepens with use. Saturated lines are dashed and bottlenecks cased in black, so neither rests on colour. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="0" label="Bottleneck" filter="bottleneck"/>
      <rule symbol="1" label="Saturated, but no bottleneck" filter="flow &gt; 0 and saturated and not bottleneck"/>
      <rule symbol="2" label="Over 80% used" filter="flow &gt; 0 and not saturated and not bottleneck and use &gt; 0.8"/>
      <rule symbol="3" label="50 to 80% used" filter="flow &gt; 0 and not saturated and not bottleneck and use &gt;= 0.5 and use &lt;= 0.8"/>
      <rule symbol="4" label="Under 50% used" filter="flow &gt; 0 and not saturated and not bottleneck and use &lt; 0.5"/>
      <rule symbol="5" label="Idle" filter="ELSE"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="3">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#000000"/><Option type="QString" name="line_width" value="3"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="1.8 + 2.4 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
        <layer class="SimpleLine" pass="4">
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
          <symbol type="marker" name="@0@2">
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
        <layer class="SimpleLine" pass="2">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#f5b841"/><Option type="QString" name="line_width" value="2"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
          <data_defined_properties><Option type="Map"><Option type="Map" name="properties">
            <Option type="Map" name="outlineWidth">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="1 + 2 * coalesce(flow / maximum(flow), 0)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
        <layer class="SimpleLine" pass="3">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#1a1a1a"/><Option type="QString" name="line_width" value="0.4"/>
            <Option type="QString" name="capstyle" value="flat"/><Option type="QString" name="joinstyle" value="round"/>
            <Option type="QString" name="line_style" value="dash"/>
          </Option>
        </layer>
        <layer class="MarkerLine" pass="5">
          <Option type="Map">
            <Option type="QString" name="interval" value="16"/><Option type="QString" name="offset_along_line" value="4"/>
          </Option>
          <symbol type="marker" name="@1@2">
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
      <symbol type="line" name="2">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#08306b"/><Option type="QString" name="line_width" value="1.8"/>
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
          <symbol type="marker" name="@2@1">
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
      <symbol type="line" name="3">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#2b7bba"/><Option type="QString" name="line_width" value="1.8"/>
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
          <symbol type="marker" name="@3@1">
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
      <symbol type="line" name="4">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#89bedc"/><Option type="QString" name="line_width" value="1.8"/>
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
          <symbol type="marker" name="@4@1">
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
      <symbol type="line" name="5">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="#b0b0b0"/><Option type="QString" name="line_width" value="0.3"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(flow &gt; 0 and length_m &gt; @map_scale / 100, round(flow, 2), NULL)" isExpression="1" fontSize="9" fontWeight="75" textColor="8,48,107,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="4" dist="2.5" priority="2"/>
      <rendering obstacle="0"/>
    </settings>
  </labeling>
</qgis>
