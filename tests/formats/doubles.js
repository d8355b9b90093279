// Prints hard and random doubles, a line each: its little-endian bytes in hex, and its JSON.
"use strict";

const bytes = Buffer.alloc(8);
const lines = [];
let state = BigInt(process.env.DEVIAN_TEST_SEED || 1);

function random() {
  state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
  return state ^ (state >> 32n);
}

function addBits(bits) {
  bytes.writeBigUInt64LE(BigInt.asUintN(64, bits));
  const value = bytes.readDoubleLE();
  if (Number.isFinite(value)) lines.push(`${bytes.toString("hex")} ${JSON.stringify(value)}`);
}

function addWithNeighbours(value) {
  bytes.writeDoubleLE(value);
  const bits = bytes.readBigUInt64LE();
  for (const step of [-1n, 0n, 1n]) addBits(bits + step);
}

for (let exponent = -1074; exponent <= 1023; exponent++) addWithNeighbours(2 ** exponent);
for (let exponent = -324; exponent <= 308; exponent++) {
  for (const digit of [1, -5, 9]) addWithNeighbours(Number(`${digit}e${exponent}`));
}
for (let i = 0; i < Number(process.env.DEVIAN_TEST_NUMBERS || 5000); i++) {
  const whole = Number(random() >> BigInt(11 + (i % 53)));
  addBits(random());
  addWithNeighbours(whole / 10 ** (i % 7));
  addWithNeighbours(whole / 2 ** (i % 29)); // its last digit is often a tie
}
console.log(lines.join("\n"));
