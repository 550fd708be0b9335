// An RP2040 in rp2040js, from its boot loader on, with a strip on one pin.

import { RP2040 } from "rp2040js";

const FIFO_STATUS = 0x50;
const FIFO_WRITE = 0x54;
const FIFO_READ = 0x58;
const MPU = [0xd94, 0xd9c, 0xda0];

// Addresses in the ROM that stand for its look-up function, and for the one that restarts in BOOTSEL mode.
const LOOK_UP = 0x100;
const USB_BOOT = 0x200;

// In nanoseconds: the pulse that is a 1, and the low that ends a frame.
const ONE = 500;
const GAP = 20_000;

export class Board {
  chip = new RP2040();
  instructionsFromFlash = 0;
  interruptStack = 0;
  mpu = [0, 0, 0];
  #threadStack = 0;
  #hasLeft = false;
  #pioDue = 0;
  #edge = 0;
  #bits = [];

  // `report` is given each frame, and each restart.
  constructor(flash, pin, report) {
    const { chip } = this;
    this.report = report;
    chip.logger = { debug() {}, info() {}, warn() {}, error() {} };
    chip.bootrom[0x18 / 4] = LOOK_UP | 1;
    chip.flash.set(flash);
    // The ROM runs the boot loader from the top of RAM, with no address to return to.
    chip.sram.set(flash.subarray(0, 256), 0x41f00);
    Object.assign(chip.core, { PC: 0x20041f00, SP: 0x20041f00, LR: 0 });
    // It is stepped here, at its own clock.
    chip.pio[0].run = () => {};
    chip.gpio[pin].addListener((level) => this.#onEdge(level === 1));
    chip.peripherals[0x40058].onWatchdogTrigger = () => this.#leave("watchdog");
    this.#echoCore1();
    this.#keepMpu();
  }

  get millis() {
    return this.chip.clock.nanos / 1e6;
  }

  // Runs for so many milliseconds, or until something holds. Returns whether it does.
  run(millis, holds = () => false) {
    const { clock, core } = this.chip;
    const machine = this.chip.pio[0].machines[0];
    const end = clock.nanos + millis * 1e6;
    while (clock.nanos < end && !holds()) {
      if (core.waiting && core.interruptsUpdated && core.checkForInterrupts()) core.waiting = false;
      const isSending = machine.enabled && !machine.waiting;
      if (core.waiting || this.#hasLeft) {
        clock.tick(Math.max(1, Math.min(isSending ? 500 : 50_000, clock.nanosToNextAlarm || 1)));
      } else {
        clock.tick((this.#execute() * 1e9) / this.chip.clkSys);
      }
      if (isSending) this.#stepPio(machine);
      else this.#pioDue = clock.nanos;
      if (this.#bits.length > 0 && this.#pioDue - this.#edge > GAP) this.#endFrame();
    }
    return holds();
  }

  #execute() {
    const { core } = this.chip;
    const [first, second] = core.registers;
    if (core.IPSR === 0) this.#threadStack = core.SP;
    this.interruptStack = Math.max(this.interruptStack, this.#threadStack - core.SP);
    if (core.PC >>> 28 === 1) {
      this.instructionsFromFlash++;
    } else if ((core.PC & ~1) === LOOK_UP) {
      if (second !== 0x4255) throw new Error("the ROM has only UB here");
      core.registers[0] = USB_BOOT | 1;
      core.PC = core.LR & ~1;
    } else if ((core.PC & ~1) === USB_BOOT) {
      this.#leave(`bootsel ${first} ${second}`);
      return 1;
    }
    return core.executeInstruction();
  }

  #leave(why) {
    if (!this.#hasLeft) this.report(why);
    this.#hasLeft = true;
  }

  #stepPio(machine) {
    const tick = ((machine.clockDivInt + machine.clockDivFrac / 256) * 1e9) / this.chip.clkSys;
    while (!machine.waiting && this.#pioDue <= this.chip.clock.nanos) {
      const before = machine.cycles;
      machine.step();
      this.chip.pio[0].checkChangedPins();
      this.#pioDue += (machine.cycles - before) * tick;
    }
  }

  #onEdge(isHigh) {
    if (!isHigh && this.#edge > 0) this.#bits.push(this.#pioDue - this.#edge > ONE ? 1 : 0);
    if (isHigh || this.#edge > 0) this.#edge = this.#pioDue;
  }

  #endFrame() {
    const bytes = this.#bits.join("").match(/.{1,8}/g);
    const hex = Buffer.from(bytes.map((bits) => Number.parseInt(bits, 2))).toString("hex");
    this.report(`frame ${this.#edge / 1e6} ${hex}`);
    this.#bits = [];
  }

  // The emulator has no MPU. This only keeps what is written to its control, base and size registers.
  #keepMpu() {
    const { ppb } = this.chip;
    const [read, write] = [ppb.readUint32.bind(ppb), ppb.writeUint32.bind(ppb)];
    ppb.readUint32 = (offset) => this.mpu[MPU.indexOf(offset)] ?? read(offset);
    ppb.writeUint32 = (offset, value) => {
      if (MPU.includes(offset)) this.mpu[MPU.indexOf(offset)] = value >>> 0;
      else write(offset, value);
    };
  }

  // There is no core 1. Its launch is answered, and core 0 then renders every pixel.
  #echoCore1() {
    const { sio } = this.chip;
    const [read, write] = [sio.readUint32.bind(sio), sio.writeUint32.bind(sio)];
    const words = [];
    let written = 0;
    sio.readUint32 = (offset) => {
      if (offset === FIFO_STATUS) return words.length > 0 ? 3 : 2;
      return offset === FIFO_READ ? words.shift() : read(offset);
    };
    sio.writeUint32 = (offset, value) => {
      if (offset !== FIFO_WRITE) return write(offset, value);
      words.push(value);
      // After the six words of the launch, Embassy's core 1 says that it has started.
      if (++written === 6) words.push(1);
    };
  }
}
