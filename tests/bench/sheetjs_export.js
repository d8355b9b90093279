// What a Node builder does with the benchmark's workbook: read it with SheetJS, stringify each row,
// and compress the row stream at level 9. Usage: node sheetjs_export.js WORKBOOK OUT_FOLDER
'use strict';
const fs = require('fs');
const zlib = require('zlib');
const XLSX = require('xlsx');

const BLOCK_BYTES = 1 << 20;
const HEADER_ROWS = 4;

/** @type {Record<string, (cell: string) => unknown>} */
const parsers = {
  'int[]': (cell) => cell.slice(1, -1).split(',').filter(Boolean).map(Number),
  'class:Price': (cell) =>
    Object.fromEntries(cell.split('; ').map((pair) => pair.split('=')).map(([k, v]) => [k, +v])),
};

/** @param {string} line @returns {Buffer[]} */
function framed(line) {
  const row = Buffer.from(line);
  const prefix = [];
  let length = row.length;
  for (; length >= 0x80; length >>>= 7) prefix.push((length & 0x7f) | 0x80);
  return [Buffer.from([...prefix, length]), row];
}

const [workbook, out] = process.argv.slice(2);
const sheet = XLSX.readFile(workbook, { dense: true }).Sheets.Item;
const cells = XLSX.utils.sheet_to_json(sheet, { header: 1, blankrows: true });
const [names, types] = cells;
const lines = cells.slice(HEADER_ROWS).map((row) => {
  const item = {};
  names.forEach((name, i) => (item[name] = parsers[types[i]]?.(row[i]) ?? row[i]));
  return JSON.stringify(item);
});
const stream = Buffer.concat(lines.flatMap(framed));
const blocks = [];
for (let at = 0; at < stream.length; at += BLOCK_BYTES) {
  blocks.push(zlib.gzipSync(stream.subarray(at, at + BLOCK_BYTES), { level: 9 }));
}
fs.writeFileSync(`${out}/Item.json`, lines.join('\n') + '\n');
fs.writeFileSync(`${out}/Item.base64`, Buffer.concat(blocks).toString('base64'));
