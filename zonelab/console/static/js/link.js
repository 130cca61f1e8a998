// The page's one connection to the lab. It comes back by itself.

const SILENCE_LIMIT = 6; // seconds. The lab says something at least every two.
const LONGEST_RETRY = 3000;

export class Link {
  #token;
  #socket = null;
  #handlers = new Map();
  #timer = 0;
  #retry = 250;
  #silence = 0;
  #standing = new Map();
  up = false;

  constructor(token) {
    this.#token = token;
    this.#connect();
  }

  /** Handles each message of a type, and "down", until the signal is aborted. */
  on(type, handler, signal) {
    if (!this.#handlers.has(type)) this.#handlers.set(type, new Set());
    this.#handlers.get(type).add(handler);
    signal?.addEventListener("abort", () => this.#handlers.get(type).delete(handler));
  }

  /** Nothing is kept for later: a key-up that arrived after a reconnection would be a surprise. */
  send(type, keys = {}) {
    if (this.up) this.#socket.send(JSON.stringify({ type, ...keys }));
  }

  /** A request that is made again after a reconnection. */
  keep(type, keys) {
    if (type === "look") this.#standing.clear();
    this.#standing.set(type, keys);
    this.send(type, keys);
  }

  act(action, keys = {}) {
    this.send("act", { action: { do: action, ...keys } });
  }

  #tell(type, message) {
    for (const handler of [...(this.#handlers.get(type) ?? [])]) handler(message);
  }

  #connect() {
    const url = new URL("console/socket", location.href);
    url.protocol = url.protocol.replace("http", "ws");
    const socket = (this.#socket = new WebSocket(url));
    socket.onopen = () => socket.send(JSON.stringify({ type: "join", token: this.#token }));
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => this.#drop();
    // Counted in ticks, so that a page which was itself frozen does not blame the lab.
    this.#silence = 0;
    this.#timer = setInterval(() => ++this.#silence > SILENCE_LIMIT && this.#drop(), 1000);
  }

  #receive(message) {
    this.#silence = 0;
    if (message.type === "frame") this.send("seen");
    if (message.type === "hello") {
      [this.up, this.#retry] = [true, 250];
      for (const [type, keys] of this.#standing) this.send(type, keys);
    }
    if (message.type === "refused") this.#close();
    this.#tell(message.type, message);
  }

  #close() {
    clearInterval(this.#timer);
    this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.up = false;
  }

  #drop() {
    this.#close();
    this.#tell("down");
    setTimeout(() => this.#connect(), this.#retry);
    this.#retry = Math.min(LONGEST_RETRY, 2 * this.#retry);
  }
}
