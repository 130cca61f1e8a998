// The exercise, above every view: its briefing, the task in hand, and then its debrief.

import { h, set, show, write } from "../dom.js";
import { button, dialog, minutes } from "../widgets.js";

const MARKS = { done: "✓", missed: "✕" };

function debrief({ layout }, exercise) {
  const done = exercise.tasks.filter((task) => task.status === "done").length;
  const outcome = (level, mark, title, note, why) =>
    h("li", h("span.priority", { "data-level": level }, mark), h(".what", h("b", title), h("small", why)), h("span.age", note));
  const tasks = exercise.tasks.map(({ status, who, say, took, why }) =>
    status === "done"
      ? outcome("good", "Done", `${layout.unitName(who)}: ${say}`, `${took.toFixed(0)} s`, why)
      : outcome("bad", "Missed", `${layout.unitName(who)}: ${say}`, "", why),
  );
  const mistakes = exercise.mistakes.map(({ say, times, why }) =>
    times ? outcome("bad", "Mistake", say, `${times}×`, why) : outcome("good", "Avoided", say, "", why),
  );
  const timeline = exercise.timeline.map(({ t, level, text, milestone }) =>
    h("li", { "data-level": level, "data-milestone": milestone }, h("time", minutes(t - exercise.began)), h("span.text", text)),
  );
  return dialog(
    "debrief",
    `Debrief: ${exercise.title}`,
    h("section", h("h3.score", `${done} of ${exercise.tasks.length} tasks done`), h("p", exercise.debrief), h("ol.rows", tasks, mistakes)),
    h("section", h("h3", "Timeline"), h("ol.lines", timeline)),
  );
}

export function exerciseBar(lab) {
  const { layout, hello, link } = lab;
  const bar = h("section.exercise", { hidden: true, "aria-label": "Exercise" });
  const countdown = h("span.countdown");
  const instructor = hello.role === "instructor";
  let exercise = null;
  let box = null;

  function seat(unit) {
    const view = layout.consoles.some(({ id }) => id === unit) ? "dispatch" : "radio";
    const name = unit === hello.unit ? "You" : layout.unitName(unit);
    return instructor ? h("a.who", { href: `#${view}/${unit}`, title: "Work it yourself" }, name) : h("span.who", name);
  }

  function now({ phase, briefing, cast, tasks }) {
    const task = tasks.find(({ status }) => status === "now" || status === "stand_by");
    if (phase === "debrief") return h("p.task", "The exercise is over.");
    if (phase !== "running") return h("p.briefing", cast.map(seat), briefing);
    if (!task) return h("p.task", "That was the last task.");
    return h("p.task", { "data-status": task.status }, seat(task.who), task.status === "now" ? task.say : "Stand by…");
  }

  function controls({ phase, cast }) {
    const mayBegin = instructor || cast.includes(hello.unit);
    return [
      phase === "preparing" && h("span.hint", "Resetting the lab…"),
      phase === "briefing" && mayBegin && button("Begin", () => link.send("begin"), "primary"),
      phase === "running" && countdown,
      phase === "debrief" && button("Show debrief", () => (box = debrief(lab, exercise)), "primary"),
      instructor && button({ running: "End now", debrief: "Put away" }[phase] ?? "Cancel", () => link.send("end")),
    ];
  }

  function render(shown) {
    const steps = shown.tasks.map(({ status }, n) => h("li", { "data-status": status }, MARKS[status] ?? n + 1));
    return [
      h(".heading", h("span.caption", shown.demonstration ? "Demonstration" : "Exercise"), h("b", shown.title), h("ol.steps", steps)),
      h(".instruction", { "aria-live": "polite" }, now(shown)),
      h(".controls", controls(shown)),
    ];
  }

  lab.on("exercise", (message) => {
    const before = exercise?.phase;
    exercise = message.exercise;
    set(bar, { hidden: !exercise, "data-phase": exercise?.phase });
    if (exercise) show(bar, exercise, render);
    if (exercise?.phase === "debrief" && before && before !== "debrief") box = debrief(lab, exercise);
    if (exercise && exercise.phase !== "debrief") box?.close();
  });
  lab.on("frame", ({ t }) => write(countdown, exercise?.deadline ? minutes(exercise.deadline - t) : ""));
  return bar;
}
