// A real OpenID provider on loopback, with a form that takes any name. It prints its issuer, and then obeys one command a line:
//   callback URL   registers the client "ist", with the secret "secret", for that address
//   keys A B       publishes these keys alone, and signs with the first
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

const keys = {};
const keyNamed = (kid) =>
  (keys[kid] ??= { kid, ...generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ format: "jwk" }) });
const settings = { callback: ["http://127.0.0.1/unused"], keys: ["first"] };

const server = createServer((request, response) =>
  request.url.startsWith("/interaction/") ? interact(request, response) : provider.callback()(request, response));
await once(server.listen(0, "127.0.0.1"), "listening");
const issuer = `http://127.0.0.1:${server.address().port}`;
let provider = configure();

console.log(issuer);
for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...values] = line.split(" ");
  settings[name] = values;
  provider = configure();
  console.log("done");
}

process.exit();

function configure() {
  return new Provider(issuer, {
    clients: [{
      client_id: "ist",
      client_secret: "secret",
      token_endpoint_auth_method: "client_secret_post",
      grant_types: ["authorization_code", "client_credentials"],
      id_token_signed_response_alg: "ES256",
      redirect_uris: settings.callback,
    }],
    jwks: { keys: settings.keys.map(keyNamed) },
    cookies: { keys: ["test"] },
    claims: { email: ["email", "email_verified"], groups: ["groups"] },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: `${sub}@lab.example`, email_verified: sub !== "unverified", groups: ["staff", `${sub}s`] }),
    }),
    ttl: { IdToken: 900, AccessToken: 900, ClientCredentials: 900, Grant: 900, Interaction: 900, Session: 900 },
    renderError: (context, out) => (context.body = JSON.stringify(out)),
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        getResourceServerInfo: () => ({ scope: "", audience: "api", accessTokenFormat: "jwt", jwt: { sign: { alg: "ES256" } } }),
      },
    },
  });
}

async function interact(request, response) {
  if (request.method === "GET") {
    response.setHeader("content-type", "text/html");
    return response.end('<!doctype html><title>Provider</title><form method="post"><input name="login"></form>');
  }

  const accountId = new URLSearchParams(await text(request)).get("login");
  const grant = new provider.Grant({ accountId, clientId: "ist" });
  grant.addOIDCScope((await provider.interactionDetails(request, response)).params.scope);
  return provider.interactionFinished(request, response,
    accountId === "refused" ? { error: "access_denied" } : { login: { accountId }, consent: { grantId: await grant.save() } });
}
