// The computer at the other end of a board's USB cable.

const AVAILABLE = 0x400;
const SUSPENDED = 1 << 4;
const PACKET = 64;

// USB gives a device 50 ms to answer a request with no data.
const PATIENCE = 50;

export class Host {
  #armed = new Set();
  #unsent = new Map();
  #answer = [];
  #isAnswered = false;
  #endpoints = {};

  // `report` is given what the board says.
  constructor(board, report) {
    const { usbCtrl: usb, usbDPRAMView: memory } = board.chip;
    Object.assign(this, { board, usb });
    // The emulator takes a buffer from the firmware when it is armed, and not when it is filled.
    const lend = (endpoint, isLent) => {
      const control = memory.getUint32(0x84 + 8 * endpoint, true) & ~AVAILABLE;
      memory.setUint32(0x84 + 8 * endpoint, control | (isLent ? AVAILABLE : 0), true);
    };
    const finishRead = usb.finishRead.bind(usb);
    usb.finishRead = (endpoint, bytes) => {
      lend(endpoint, false);
      finishRead(endpoint, bytes);
    };
    usb.onEndpointRead = (endpoint, size) => {
      if (size === 0) return;
      lend(endpoint, true);
      this.#armed.add(endpoint);
      this.#feed(endpoint);
    };
    usb.onEndpointWrite = (endpoint, bytes) => {
      if (endpoint !== 0) return report(`said ${Buffer.from(bytes).toString("hex")}`);
      this.#answer.push(...bytes);
      this.#isAnswered = bytes.length < PACKET;
    };
  }

  // Enumerates the board, and returns its vendor, its product and its three strings.
  plugIn() {
    this.usb.sieStatus &= ~SUSPENDED;
    this.#armed.clear();
    this.usb.resetDevice();
    this.board.run(20);
    const descriptor = (kind, index) => this.#request(0x80, 6, (kind << 8) | index, 255);
    this.#request(0, 5, 7, 0);
    const [device, configuration] = [descriptor(1, 0), descriptor(2, 0)];
    for (let at = 0; at < configuration.length; at += configuration[at]) {
      const [, kind, address, transfers] = configuration.subarray(at);
      if (kind === 5 && transfers === 2 && address < 0x80) this.#endpoints.out = address;
    }
    this.#request(0, 9, 1, 0);
    const strings = [14, 15, 16].map((at) => descriptor(3, device[at]).toString("utf16le", 2));
    return [...[8, 10].map((at) => device.readUInt16LE(at).toString(16)), ...strings];
  }

  // To a board, that looks like a host which has gone to sleep.
  unplug() {
    this.#unsent.clear();
    this.usb.sieStatus |= SUSPENDED;
    this.usb.sieStatusUpdated();
    this.board.run(1);
    // The firmware has cleared the bit, which the emulator does not allow.
    this.usb.sieStatus &= ~SUSPENDED;
    this.usb.sieStatusUpdated();
  }

  open(baud) {
    const coding = Buffer.from([0, 0, 0, 0, 0, 0, 8]);
    coding.writeUInt32LE(baud);
    this.#request(0x21, 0x22, 3, 0);
    this.#unsent.set(0, [...coding]);
    this.#request(0x21, 0x20, 0, coding.length);
  }

  send(bytes) {
    const { out } = this.#endpoints;
    this.#unsent.set(out, [...(this.#unsent.get(out) ?? []), ...bytes]);
    this.#feed(out);
  }

  #feed(endpoint) {
    const bytes = this.#unsent.get(endpoint) ?? [];
    if (bytes.length > 0 && this.#armed.delete(endpoint)) {
      this.usb.endpointReadDone(endpoint, Uint8Array.from(bytes.splice(0, PACKET)), 60);
    }
  }

  #request(kind, request, value, length) {
    [this.#answer, this.#isAnswered] = [[], false];
    this.usb.sendSetupPacket(Uint8Array.of(kind, request, value, value >> 8, 0, 0, length, 0));
    if (!this.board.run(PATIENCE, () => this.#isAnswered)) {
      throw new Error(`request ${request} has no answer`);
    }
    this.board.run(0.1);
    return Buffer.from(this.#answer);
  }
}
