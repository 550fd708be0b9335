// node main.mjs FLASH.bin PIN: takes a command on each line, and prints what happens and then `done`.

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Board } from "./board.mjs";
import { Host } from "./host.mjs";

const [path, pin] = process.argv.slice(2);
const board = new Board(readFileSync(path), Number(pin), console.log);
const host = new Host(board, console.log);

const commands = {
  run: (millis) => board.run(Number(millis)),
  plug: () => console.log(`value ${host.plugIn().join(":")}`),
  unplug: () => host.unplug(),
  open: (baud) => host.open(Number(baud)),
  send: (hex) => host.send(Buffer.from(hex, "hex")),
  peek: (address) => console.log(`value ${board.chip.readUint32(Number(address)) >>> 0}`),
  mpu: () => console.log(`value ${board.mpu.join(":")}`),
  stack: () => console.log(`value ${board.interruptStack}`),
  fetches: () => console.log(`value ${board.instructionsFromFlash}`),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, argument] = line.split(" ");
  commands[name](argument);
  console.log(`done ${board.millis}`);
}
