// Reads an RO-Crate's metadata as JSON-LD, offline, and prints it expanded. It fails if a reader would drop anything.
import { readFileSync } from "node:fs";
import jsonld from "jsonld";
import defaults from "ro-crate/lib/defaults.js";

const documentLoader = async (url) => ({ documentUrl: url, document: defaults.standardContexts[url] });
const crate = JSON.parse(readFileSync(process.argv[2]));

// The published context itself has a term "@label", which JSON-LD reserves.
const eventHandler = [{ "reserved term": () => {} }, jsonld.safeEventHandler];
console.log(JSON.stringify(await jsonld.expand(crate, { base: "arcp://name,crate/", eventHandler, documentLoader })));
