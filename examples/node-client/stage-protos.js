// node stage-protos.js PROTOS OUT: copies the API's protos, and the three of Google's that they import, into one folder for buf.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { getProtoPath } from "google-proto-files";

const [protos, out] = process.argv.slice(2);
rmSync(out, { recursive: true, force: true });
cpSync(protos, out, { recursive: true });
for (const file of ["api/annotations.proto", "api/http.proto", "rpc/status.proto"]) {
  cpSync(getProtoPath(file), join(out, "google", file));
}
