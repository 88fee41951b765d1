// node verify.mjs BUNDLE [SEAL]
// Checks a bundle by docs/ledger-format.md alone, with nothing but Node.js. It shares no code with the platform.
import { createHash, createPublicKey, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

function need(holds, otherwise) {
  if (!holds) {
    console.log(`FAILED: ${otherwise}`);
    process.exit(1);
  }
}

// Walks the central directory. It takes files of up to 2 GiB, which need no 64-bit offsets.
function unzip(zip) {
  const files = new Map();
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  for (let at = zip.readUInt32LE(end + 16); zip.readUInt32LE(at) === 0x02014b50; ) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) => zip.readUInt16LE(at + offset));
    const local = zip.readUInt32LE(at + 42);
    const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    const packed = zip.subarray(start, start + zip.readUInt32LE(at + 20));
    const isStored = zip.readUInt16LE(at + 10) === 0 || packed.length === 0;
    files.set(zip.toString("utf8", at + 46, at + 46 + nameLength), isStored ? packed : inflateRawSync(packed));
    at += 46 + nameLength + extraLength + commentLength;
  }
  return files;
}

const [path, expected] = process.argv.slice(2);
const files = unzip(readFileSync(path));
const index = JSON.parse(files.get("bundle.json"));
need(index.format === 1 || index.format === 2, `the bundle has format ${index.format}`);
need(sha256(files.get("events.jsonl")) === index.events, "events.jsonl does not have the hash in bundle.json");

// Steps 1 and 2: chains, artifacts and engines.
const streams = new Map();
for (const line of files.get("events.jsonl").toString("latin1").split("\n").slice(0, -1)) {
  const bytes = Buffer.from(line, "latin1");
  const event = { ...JSON.parse(bytes), bytes, hash: sha256(bytes) };
  const chain = streams.get(event.stream) ?? streams.set(event.stream, []).get(event.stream);
  need(event.format === 1 && event.stream.startsWith(`${index.review}/`), `${event.stream} is foreign`);
  need(event.version === chain.length + 1 && event.previous === chain.at(-1)?.hash, `${event.stream} breaks at ${chain.length + 1}`);
  chain.push(event);
  for (const hash of event.artifacts) {
    need(files.has(`artifacts/${hash}`) && sha256(files.get(`artifacts/${hash}`)) === hash, `artifact ${hash} is missing or altered`);
  }
}

for (const engine of index.engines ?? []) {
  const holds = (name, hash) => files.has(`engines/${engine}/${name}`) && sha256(files.get(`engines/${engine}/${name}`)) === hash;
  need(holds("engine.json", engine), `the listing of engine ${engine} is missing or altered`);
  for (const { name, content } of JSON.parse(files.get(`engines/${engine}/engine.json`)).assemblies) {
    need(holds(`${name}.dll`, content), `${name}.dll of engine ${engine} is missing or altered`);
  }
}

// Step 3: seals.
const own = streams.get(`${index.review}/review`);
const seals = own.filter((event) => event.type === "RevisionSealed");
for (const [before, seal] of seals.entries()) {
  const { number, previous_seal, public_key, heads } = seal.data;
  need(number === before + 1 && previous_seal === seals[before - 1]?.hash, `seal ${number} does not follow the one before`);
  const next = own[seal.version];
  const key = createPublicKey({ key: Buffer.from(public_key, "base64"), format: "der", type: "spki" });
  need(next?.type === "SealSigned" && verify("sha256", seal.bytes, key, Buffer.from(next.data.signature, "base64")), `seal ${number} is unsigned`);
  for (const { stream, version, head } of JSON.parse(files.get(`artifacts/${heads}`))) {
    need(streams.get(stream)?.[version - 1]?.hash === head, `${stream} is not as seal ${number} has it`);
  }
}

// Step 4: outlines.
const holdsResult = (value) => value instanceof Object && ("artifact" in value || Object.values(value).some(holdsResult));
for (const { data } of own.filter((event) => event.type === "RevisionRecorded")) {
  const outline = JSON.parse(files.get(`artifacts/${data.outline}`));
  const isBare = !holdsResult(outline) && !outline.limits?.length && !outline.tunings?.length;
  need(isBare, `the outline of revision ${data.revision} holds results`);
}

// Step 5, and the readable copy of the study.
const codes = seals.map((seal) => seal.hash.slice(0, 32));
need(expected === undefined || codes.includes(expected), `the history does not hold seal ${expected}`);
for (const { path, content } of own.findLast((event) => event.type === "RevisionRecorded").data.files) {
  need(files.has(`study/${path}`) && sha256(files.get(`study/${path}`)) === content, `study/${path} is not as recorded`);
}

console.log(`intact ${codes.at(-1)}`);
