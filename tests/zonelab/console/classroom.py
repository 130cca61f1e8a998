"""A preset in virtual time, with the console's parts listening to it."""

from tests.rig import Rig
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.console.desk import Desk
from zonelab.console.journal import Journal
from zonelab.console.ladders import Ladders
from zonelab.console.pictures import Picture


class Classroom(Rig):
    def __init__(self, preset="classroom", seed=0, simulated=0):
        super().__init__(Plan(load_fleetmap(preset)), seed)
        self.journal, self.ladders = Journal(self.plan), Ladders(self.plan)
        self.listeners += [self.journal.add, self.ladders.add]
        self.after(25, "add_radios", count=simulated)

    def after(self, seconds, do, /, **keys):
        self.do(do, **keys)
        self.run(seconds)

    def id(self, name):
        return self.plan.names.radio(name)

    def picture(self):
        return Picture(self.plan, self.journal, self.state())

    def why(self, radio):
        return self.picture().radio(self.id(radio))["why"]

    def desk(self, name="DISPATCH"):
        console = next(each for each in self.plan.fleetmap.consoles if each.name == name)
        return Desk(self.picture(), console).describe()

    def tile(self, talkgroup, console="DISPATCH"):
        wanted = self.plan.names.talkgroup(talkgroup)
        return next(tile for tile in self.desk(console)["tiles"] if tile["key"] == wanted)

    def feed(self, *topics, text=""):
        return [line["text"] for line in self.journal.lines(0, topics, text)]

    def teach(self, lesson, trainee=lambda: None):
        """Run it to its debrief, as the hub does."""
        self.listeners.append(lambda events: [lesson.observe(event, event.t) for event in events])
        lesson.begin(self.now)
        while not lesson.over:
            for step in lesson.advance(self.now):
                self.act(step.action)
                lesson.observe(step.action, self.now)
            trainee()
            self.run(0.5)
        return lesson.describe()
