// The system as the fleetmap has it, indexed.

export class Layout {
  constructor(data) {
    Object.assign(this, data);
    this.site = new Map(data.sites.map((site) => [site.name, site]));
    this.talkgroup = new Map(data.talkgroups.map((group) => [group.id, group]));
    this.unit = new Map([...data.radios, ...data.consoles].map((unit) => [unit.id, unit]));
    this.format = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium", timeZone: data.time_zone });
  }

  unitName(id) {
    return this.unit.get(id)?.name ?? `ID ${id}`;
  }

  talkgroupName(id) {
    return this.talkgroup.get(id)?.name ?? `TG ${id}`;
  }

  /** The system's own 24-hour clock, `t` seconds from the start. */
  time(t) {
    return this.format.format(1000 * (this.calendar + t));
  }
}
