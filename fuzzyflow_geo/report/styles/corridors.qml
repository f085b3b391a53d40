<!-- Coloured by running tracks, as on the page, and labelled with the capacity. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="RuleRenderer">
    <rules>
      <rule symbol="6" label="4 or more" filter="NOT service AND tracks &gt;= 4"/>
      <rule symbol="5" label="3 tracks" filter="NOT service AND tracks = 3"/>
      <rule symbol="4" label="2 tracks" filter="NOT service AND tracks = 2"/>
      <rule symbol="3" label="1 track" filter="NOT service AND tracks = 1"/>
      <rule symbol="2" label="Tracks unknown" filter="NOT service AND tracks IS NULL"/>
      <rule symbol="1" label="No track" filter="tracks = 0"/>
      <rule symbol="0" label="Spur or yard" filter="service AND coalesce(tracks, 1) &gt; 0"/>
    </rules>
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine" pass="0">
          <Option type="Map">
            <Option type="QString" name="line_color" value="185,182,171,255"/><Option type="QString" name="line_width" value="0.3"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="1">
        <layer class="SimpleLine" pass="1">
          <Option type="Map">
            <Option type="QString" name="line_color" value="28,39,51,255"/><Option type="QString" name="line_width" value="0.4"/>
            <Option type="QString" name="line_style" value="dash"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="2">
        <layer class="SimpleLine" pass="2">
          <Option type="Map">
            <Option type="QString" name="line_color" value="119,131,143,255"/><Option type="QString" name="line_width" value="0.5"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="3">
        <layer class="SimpleLine" pass="3">
          <Option type="Map">
            <Option type="QString" name="line_color" value="224,138,30,255"/><Option type="QString" name="line_width" value="0.5"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="4">
        <layer class="SimpleLine" pass="4">
          <Option type="Map">
            <Option type="QString" name="line_color" value="43,119,181,255"/><Option type="QString" name="line_width" value="0.8"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="5">
        <layer class="SimpleLine" pass="5">
          <Option type="Map">
            <Option type="QString" name="line_color" value="11,110,95,255"/><Option type="QString" name="line_width" value="1.1"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
      <symbol type="line" name="6">
        <layer class="SimpleLine" pass="6">
          <Option type="Map">
            <Option type="QString" name="line_color" value="46,23,96,255"/><Option type="QString" name="line_width" value="1.5"/>
            <Option type="QString" name="capstyle" value="round"/><Option type="QString" name="joinstyle" value="round"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="round(capacity, if(capacity &lt; 10, 1, 0))" isExpression="1" fontSize="8" textColor="28,39,51,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="2" placementFlags="10" dist="1.5" priority="4"/>
      <rendering obstacle="0" minFeatureSize="8"/>
    </settings>
  </labeling>
</qgis>
