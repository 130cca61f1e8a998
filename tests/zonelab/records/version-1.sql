-- A records file as the first release wrote it. It must never be changed.
PRAGMA application_id = 1514361938;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE audit (
            id INTEGER PRIMARY KEY, at REAL NOT NULL,
            who TEXT NOT NULL, action TEXT NOT NULL, keys TEXT NOT NULL);
INSERT INTO "audit" VALUES(1,1767636026.0,'unnamed','add_talkgroup','{"access": {"sites": ["A"]}, "talkgroup": 500, "name": "FLOOD"}');
INSERT INTO "audit" VALUES(2,1767636026.0,'admin','add_radio','{"alias": "NEW", "radio": 50}');
INSERT INTO "audit" VALUES(3,1767636026.0,'county','grant_access','{"talkgroup": 500, "for": 259200.0, "requested_by": "county", "approved_by": "state"}');
INSERT INTO "audit" VALUES(4,1767636026.0,'unnamed','suspend_agency','{"agency": "Police"}');
INSERT INTO "audit" VALUES(5,1767636027.0,'unnamed','inhibit','{"radio": 1}');
INSERT INTO "audit" VALUES(6,1767636029.0,'admin','report_outage','{"what": "generator", "severity": 4}');
CREATE TABLE call_log (
            id INTEGER PRIMARY KEY, at REAL NOT NULL, event TEXT NOT NULL, data TEXT NOT NULL);
INSERT INTO "call_log" VALUES(1,1767636000.0,'controller_state','{"event":"controller_state","t":0.0,"up":true}');
INSERT INTO "call_log" VALUES(2,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":1,"talkgroup":101,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(3,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":3,"talkgroup":102,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(4,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":11,"talkgroup":101,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(5,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":12,"talkgroup":101,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(6,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":13,"talkgroup":101,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(7,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":22,"talkgroup":102,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(8,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":24,"talkgroup":101,"site":"A","restored":false}');
INSERT INTO "call_log" VALUES(9,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":2,"talkgroup":101,"site":"B","restored":false}');
INSERT INTO "call_log" VALUES(10,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":4,"talkgroup":102,"site":"B","restored":false}');
INSERT INTO "call_log" VALUES(11,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":14,"talkgroup":101,"site":"B","restored":false}');
INSERT INTO "call_log" VALUES(12,1767636000.005,'affiliated','{"event":"affiliated","t":0.005,"radio":21,"talkgroup":101,"site":"B","restored":false}');
INSERT INTO "call_log" VALUES(13,1767636005.001,'call_granted','{"event":"call_granted","t":5.001,"radio":1,"talkgroup":101,"sites":["A","B"],"emergency":false,"call":244468875,"site":"A","frequencies":[852.0375,853.0375],"priority":3,"wait":0.0,"kind":"group","encrypted":false,"target":null}');
INSERT INTO "call_log" VALUES(14,1767636015.003,'talk_ended','{"event":"talk_ended","t":15.003,"radio":1,"talkgroup":101,"call":244468875,"duration":10.002,"reason":"released"}');
INSERT INTO "call_log" VALUES(15,1767636015.003,'call_ended','{"event":"call_ended","t":15.003,"talkgroup":101,"reason":"released","call":244468875,"sites":["A","B"],"duration":10.002}');
INSERT INTO "call_log" VALUES(16,1767636020.001,'console_alarm','{"event":"console_alarm","t":20.001,"radio":3,"alias":"LAW-A","talkgroup":102,"site":"A","consoles":["DESK"],"late":false}');
INSERT INTO "call_log" VALUES(17,1767636023.0,'emergency_acknowledged','{"event":"emergency_acknowledged","t":23.0,"radio":3,"console":"DESK","wait":2.999}');
INSERT INTO "call_log" VALUES(18,1767636025.001,'emergency_cleared','{"event":"emergency_cleared","t":25.001,"radio":3,"talkgroup":102}');
INSERT INTO "call_log" VALUES(19,1767636026.0,'deregistered','{"event":"deregistered","t":26.0,"radio":3,"site":"A","reason":"radio_not_authorised"}');
INSERT INTO "call_log" VALUES(20,1767636026.0,'deregistered','{"event":"deregistered","t":26.0,"radio":4,"site":"B","reason":"radio_not_authorised"}');
CREATE TABLE dispatch_log (
            id INTEGER PRIMARY KEY, at REAL NOT NULL, event TEXT NOT NULL, data TEXT NOT NULL);
INSERT INTO "dispatch_log" VALUES(1,1767636015.003,'recorded','{"event":"recorded","t":15.003,"recorder":"MAIN","talkgroup":101,"channel":null,"talker":1,"duration":10.002}');
INSERT INTO "dispatch_log" VALUES(2,1767636026.0,'patched','{"event":"patched","t":26.0,"talkgroup":500,"talkgroups":[500,103],"console":"DESK"}');
INSERT INTO "dispatch_log" VALUES(3,1767636015.003,'recorded','{"event":"recorded","t":15.003,"recorder":"SECOND","talkgroup":101,"channel":null,"talker":1,"duration":10.0}');
INSERT INTO "dispatch_log" VALUES(4,1767636026.0,'unit_status','{"event":"unit_status","t":26.0,"radio":1,"status":"en_route","incident":null,"time":"12:00:26"}');
CREATE TABLE outages (number INTEGER PRIMARY KEY, entry TEXT NOT NULL);
INSERT INTO "outages" VALUES(1,'{"number":1,"kind":"reported","subject":"","what":"generator","sites":[],"area":null,"by":"admin","opened":1767636029.0,"first_severity":4,"severity":4,"worst_seen":4,"repairer":null,"plan":null,"mobilised":null,"arrived":null,"updates":[],"escalated":0,"closed":null,"notes":[]}');
CREATE TABLE provisioning (
            kind TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (kind, key));
INSERT INTO "provisioning" VALUES('talkgroup','500','{"added": true, "keys": {"access": {"sites": ["A"]}, "name": "FLOOD"}, "until": null}');
INSERT INTO "provisioning" VALUES('radio','50','{"added": true, "keys": {"alias": "NEW"}, "until": null}');
INSERT INTO "provisioning" VALUES('access','500','{"sites": null, "until": 1767895226.0, "emergency": false, "requested_by": "county", "approved_by": "state"}');
INSERT INTO "provisioning" VALUES('patch','500','{"talkgroups": [500, 103], "console": "DESK"}');
INSERT INTO "provisioning" VALUES('agency','police','{"name": "Police", "suspended": true, "until": null}');
INSERT INTO "provisioning" VALUES('inhibit','1','{"on": true, "left": [], "confirmed": true}');
CREATE TABLE system (id INTEGER PRIMARY KEY CHECK (id = 1), fleetmap TEXT NOT NULL);
INSERT INTO "system" VALUES(1,'{"system":{"time_zone":"America/Chicago"},"settings":{"air":"ideal","hang_time":0.0},"sites":[{"name":"A","id":1,"position":[45.0,-104.0],"control":[{"downlink":852.0125}],"voice":[{"downlink":852.0375},{"downlink":852.0625},{"downlink":852.0875}]},{"name":"B","id":2,"position":[46.0,-104.0],"control":[{"downlink":853.0125}],"voice":[{"downlink":853.0375},{"downlink":853.0625},{"downlink":853.0875}]}],"talkgroups":[{"name":"FIRE","id":101,"priority":3,"failsoft_channel":1},{"name":"LAW","id":102,"priority":4,"failsoft_channel":1},{"name":"RED","id":103},{"name":"BLUE","id":104}],"conventional":[{"name":"MARC","frequency":855.0125,"repeater":{"near":"A","on":false}}],"radios":[{"id":1,"alias":"FIRE-A","agency":"Fire","talkgroup":"FIRE","near":"A"},{"id":2,"alias":"FIRE-B","agency":"Fire","talkgroup":"FIRE","near":"B"},{"id":3,"alias":"LAW-A","agency":"Police","talkgroup":"LAW","near":"A"},{"id":4,"alias":"LAW-B","agency":"Police","talkgroup":"LAW","near":"B"},{"id":5,"alias":"AMBULANCE","talkgroup":"MARC","near":"A"},{"id":11,"alias":"BASE-1","kind":"station_base","talkgroup":"FIRE","near":"A"},{"id":12,"alias":"BASE-2","kind":"station_base","talkgroup":"FIRE","near":"A"},{"id":13,"alias":"BASE-3","kind":"station_base","talkgroup":"FIRE","near":"A"},{"id":14,"alias":"BASE-4","kind":"station_base","talkgroup":"FIRE","near":"B"},{"id":21,"alias":"CS-B","kind":"control_station","talkgroup":"FIRE","near":"B"},{"id":22,"alias":"CS-TOWN","kind":"control_station","talkgroup":"LAW","near":"A"},{"id":23,"alias":"CS-MARC","kind":"control_station","talkgroup":"MARC","near":"A"},{"id":24,"alias":"BACKUP","kind":"control_station","talkgroup":"FIRE","near":"A"}],"consoles":[{"name":"DESK","id":901,"centre":"911","talkgroups":["FIRE","LAW"],"backup":"BACKUP"},{"name":"REMOTE","id":902,"centre":"911","talkgroups":["FIRE","MARC"],"control_stations":["CS-B","CS-MARC"]},{"name":"TOWN","id":903,"kind":"wireless","talkgroups":["LAW"],"control_stations":["CS-TOWN"]}],"dispatch":{"departments":[{"name":"City","talkgroup":"FIRE","stations":[{"name":"1","radio":"BASE-1"},{"name":"2","radio":"BASE-2"},{"name":"3","radio":"BASE-3"}],"night_limit":1,"units":["FIRE-A"],"tactical":["RED","BLUE"]},{"name":"Village","talkgroup":"FIRE","volunteer":true,"stations":[{"name":"4","radio":"BASE-4"}],"units":["FIRE-B"],"mutual_aid":["City"],"tactical":["BLUE","RED"],"contact":"Chief Ames"}],"recorders":[{"name":"MAIN","talkgroups":["FIRE","LAW"]},{"name":"SECOND","control_stations":["BACKUP"]}]}}');
COMMIT;
