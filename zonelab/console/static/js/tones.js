// A radio's tones, made in the browser.

const beeps = (times, hertz, length, gap) => Array.from({ length: times }, () => [hertz, length, gap]);

/** Each note is [hertz, seconds, seconds of silence after]. A held tone lasts until it is stopped. */
export const TONES = {
  talk_permit: { says: "Channel granted: talk", notes: beeps(3, [910], 0.04, 0.03) },
  busy: { says: "Queued: let go and wait", notes: beeps(3, [480, 620], 0.5, 0.5) },
  callback: { says: "Your turn: key up and talk", notes: beeps(4, [910], 0.07, 0.06) },
  talk_prohibit: { says: "Refused, or no service", notes: [[[330], 1, 0]], held: true },
  time_out: { says: "About to be cut off", notes: [[[440], 1, 0]], held: true },
  call_alert: { says: "You are being paged", notes: beeps(4, [1200], 0.12, 0.1) },
  emergency_ack: { says: "Emergency received", notes: [[[1000], 0.2, 0.45], ...beeps(5, [1000], 0.09, 0.08)] },
  out_of_range: { says: "No site in range", notes: [[[400], 1.5, 0]] },
  failsoft: { says: "Trunking has stopped", notes: [[[300], 0.3, 0]] },
  valid_key: { says: "Button accepted", notes: [[[1400], 0.06, 0]] },
  invalid_key: { says: "Button not programmed", notes: [[[260], 0.12, 0]] },
  low_battery: { says: "Battery is low", notes: [[[2400], 0.03, 0.03], [[2900], 0.04, 0]] },
  page: { says: "Dispatch is paging", notes: [[[688], 1, 0], [[1122], 2, 0]], dispatch: true },
  marker: { says: "Emergency traffic only", notes: [[[700], 0.25, 0]], dispatch: true },
  alarm: { says: "Emergency at the console", notes: [0, 1, 2].flatMap(() => [[[960], 0.2, 0], [[720], 0.2, 0]]), dispatch: true },
};

const VOLUME = 0.12;
const RAMP = 0.004; // a note with square edges clicks
const LONGEST_HOLD = 60;

let context = null;
let stopHeld = () => {};
let stopBusy = () => {};

// A browser makes no sound until the page has been touched.
for (const gesture of ["pointerdown", "pointerup", "keydown"]) {
  addEventListener(gesture, wake, true);
}

function wake() {
  if (navigator.userActivation?.hasBeenActive === false) return;
  if (navigator.audioSession) navigator.audioSession.type = "playback"; // or an iPhone's silent switch mutes it
  context ??= new AudioContext();
  context.resume();
}

export const audible = () => context !== null;

function note(chord, start, length) {
  const gain = new GainNode(context, { gain: 0 });
  gain.gain.setTargetAtTime(VOLUME, start, RAMP);
  gain.gain.setTargetAtTime(0, start + length, RAMP);
  gain.connect(context.destination);
  return chord.map((frequency) => {
    const oscillator = new OscillatorNode(context, { frequency });
    oscillator.connect(gain);
    oscillator.start(start);
    oscillator.stop(start + length + 10 * RAMP);
    return oscillator;
  });
}

/** With `keyed`, a continuous tone lasts until `release`. A grant cuts a busy tone short. */
export function sound(name, keyed = false) {
  const tone = TONES[name];
  if (!context || !tone) return;
  if (tone.held) release();
  if (["busy", "callback", "talk_permit", "talk_prohibit"].includes(name)) stopBusy();
  let start = context.currentTime + 0.01;
  const oscillators = tone.notes.flatMap(([chord, length, gap]) => {
    const made = note(chord, start, tone.held && keyed ? LONGEST_HOLD : length);
    start += length + gap;
    return made;
  });
  const stop = () => oscillators.forEach((oscillator) => oscillator.stop());
  if (tone.held && keyed) stopHeld = stop;
  if (name === "busy") stopBusy = stop;
}

export function release() {
  stopHeld();
  stopHeld = () => {};
}
