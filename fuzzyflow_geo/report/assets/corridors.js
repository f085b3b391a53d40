// The corridors of map/corridor_data.py. In the geometry their shapes follow the sections,
// so whatever draws, frames or finds sections takes a corridor's `shape` as well.

// Further out, parallel tracks are less than a pixel apart.
const TRACKS_FROM_ZOOM = 14;

class Corridors {
  /** `of` is each section's corridor, or -1. */
  constructor(columns, of) {
    Object.assign(this, { columns, of, count: columns.id.length });
    this.shapes = Int32Array.from({ length: this.count }, (_, corridor) => this.shape(corridor));
  }

  shape(corridor) {
    return this.of.length + corridor;
  }

  /** The corridor that a section lies in or that a shape shows, or -1. */
  at(drawn) {
    return drawn < this.of.length ? this.of[drawn] : drawn - this.of.length;
  }

  sectionsOf(chosen) {
    if (!this.members) {
      this.members = Array.from({ length: this.count }, () => []);
      this.of.forEach((corridor, section) => this.members[corridor]?.push(section));
    }
    return Array.from(chosen).flatMap((corridor) => this.members[corridor]);
  }

  /** Where a row on some corridors lies. */
  place(chosen) {
    const shapes = Array.from(chosen, (corridor) => this.shape(corridor));
    return { corridors: chosen, shapes, sections: this.sectionsOf(chosen) };
  }

  /** A page's rows may name `corridors` in place of their sections. */
  placeRows(data) {
    const states = data.cases.flatMap((own) => [own.now, own.before]);
    const blocks = [data, ...states].flatMap((own) => own?.blocks ?? []);
    for (const row of blocks.flatMap((block) => (block.type === "rows" ? block.rows : []))) {
      for (const own of [row, ...(row.next ?? [])]) {
        if (own.corridors?.length) Object.assign(own, this.place(own.corridors));
      }
    }
  }

  /** Low, mode and high are in `capacity` and `traffic`. What is unknown is undefined. */
  get(corridor) {
    const { columns } = this;
    const own = (column) => cell(column, corridor);
    const traffic = columns.traffic?.map(own);
    return {
      id: columns.id[corridor],
      from: own(columns.from),
      to: own(columns.to),
      length: own(columns.length),
      tracks: own(columns.tracks),
      service: Boolean(columns.service[corridor]),
      capacity: columns.capacity.map(own),
      given: Boolean(columns.capacityGiven[corridor]),
      basis: own(columns.basis),
      traffic: traffic?.[1] === undefined ? undefined : traffic,
    };
  }

  label(corridor) {
    const { from, to } = this.get(corridor);
    return corridorLabel(from, to);
  }

  /** Such as "2 tracks, 5.2 km". */
  size(corridor) {
    const { tracks, length } = this.get(corridor);
    return `${tracksText(tracks)}, ${distance(length)}`;
  }
}
