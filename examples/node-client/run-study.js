// IST_TOKEN=... node run-study.js SERVER STUDY [REASON]
// Submits the folder STUDY, follows the run and prints its results as JSON.
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Code, ConnectError, createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { StudyFaultsSchema } from "./generated/ist/v1/common_pb.js";
import { ResultService } from "./generated/ist/v1/results_pb.js";
import { OperationService, RunService } from "./generated/ist/v1/runs_pb.js";

const [server, folder, reason] = process.argv.slice(2);
if (!folder) {
  console.error("usage: IST_TOKEN=... node run-study.js SERVER STUDY [REASON]");
  process.exit(2);
}

const withToken = (next) => (request) => {
  request.header.set("authorization", `Bearer ${process.env.IST_TOKEN ?? ""}`);
  return next(request);
};
const transport = createGrpcTransport({ baseUrl: server, interceptors: [withToken] });

function filesIn(path = "") {
  return readdirSync(join(folder, path), { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith("."))
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesIn(`${path}${entry.name}/`)
        : [{ path: path + entry.name, content: readFileSync(join(folder, path, entry.name)) }],
    );
}

// Safe for each call here: a repeated request id does no new work, and every message of a watch is the whole state.
async function persistently(call) {
  for (let tries = 1; ; tries++) {
    try {
      return await call();
    } catch (error) {
      if (![Code.Unavailable, Code.Aborted, Code.Canceled].includes(ConnectError.from(error).code) || tries === 30) {
        throw error;
      }
      await sleep(1000);
    }
  }
}

async function follow(operation) {
  while (!operation.done) {
    await persistently(async () => {
      for await (operation of createClient(OperationService, transport).watchOperation({ id: operation.id })) {
        console.error(`${Math.round(100 * operation.progress.fraction)}%`);
      }
    });
  }
  return operation;
}

async function resultsOf({ reviewId, revision }) {
  const rows = [];
  let pageToken = "";
  do {
    const asOf = { point: { case: "revision", value: revision } };
    const page = await createClient(ResultService, transport).listResults({ review: reviewId, asOf, pageToken });
    for (const { trial, variant, results } of page.runs) {
      for (const { id, statistic, scope, p05, median, p95 } of results) {
        rows.push({ trial, variant, statistic, scope, p05: p05.value, median: median.value, p95: p95.value, id });
      }
    }
    pageToken = page.nextPageToken;
  } while (pageToken);
  return rows;
}

try {
  const request = { study: { files: filesIn(), reason }, requestId: randomUUID() };
  const operation = await follow(await persistently(() => createClient(RunService, transport).startRun(request)));
  const { case: outcome, value } = operation.result;
  if (outcome === "error") {
    throw new Error(value.message);
  }
  const answer = { review: operation.review, revision: operation.revision, seal: value.seal.code, results: await resultsOf(operation) };
  console.log(JSON.stringify(answer, null, 2));
} catch (error) {
  const faults = ConnectError.from(error).findDetails(StudyFaultsSchema).flatMap((detail) => detail.faults);
  console.error([error.message, ...faults.map(({ file, line, cause }) => `${file}:${line}: ${cause}`)].join("\n"));
  process.exitCode = 1;
}
