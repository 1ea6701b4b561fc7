// For each case on standard input, node-opcua's client connects, browses, subscribes, and writes across two token renewals.
// The input is one line: a list of lanes that run side by side, each a list of cases that run in turn.
"use strict";
const { once } = require("node:events");
const readline = require("node:readline");
const ua = require("node-opcua");

const PATIENCE = 120_000;
const pki = new ua.OPCUACertificateManager({ rootFolder: process.argv[2], automaticallyAcceptUnknownCertificate: true });

async function exercise(client, test) {
  const session = await client.createSession(test.user ? { type: ua.UserTokenType.UserName, userName: test.user, password: test.password } : undefined);
  await session.readNamespaceArray();
  let nodeId = "ObjectsFolder";
  for (const name of test.path) {
    nodeId = (await session.browse(nodeId)).references.find((reference) => reference.browseName.name === name).nodeId;
  }

  const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, requestedMaxKeepAliveCount: 100, requestedLifetimeCount: 10_000, publishingEnabled: true });
  const item = ua.ClientMonitoredItem.create(subscription, { nodeId, attributeId: ua.AttributeIds.Value }, { samplingInterval: 0, queueSize: 1 }, ua.TimestampsToReturn.Both);
  const seen = [];
  for (const value of test.values) {
    const notified = new Promise((resolve) => item.on("changed", (change) => change.value.value === value && resolve(change.value.value)));
    const status = await session.write({ nodeId, attributeId: ua.AttributeIds.Value, value: { value: { dataType: ua.DataType.Double, value } } });
    if (status.isNotGood()) {
      throw new Error(`Write: ${status}`);
    }
    seen.push(await notified);
    if (seen.length < test.values.length) {
      await once(client, "security_token_renewed");
    }
  }
  await session.close();
  return seen.join(" ");
}

async function run(test) {
  const client = ua.OPCUAClient.create({
    applicationUri: test.applicationUri, certificateFile: test.certificate, privateKeyFile: test.key, clientCertificateManager: pki,
    securityPolicy: ua.SecurityPolicy[test.policy], securityMode: ua.MessageSecurityMode[test.mode],
    connectionStrategy: { maxRetry: 0 }, defaultTransactionTimeout: PATIENCE, transportTimeout: PATIENCE, requestedSessionTimeout: PATIENCE,
    defaultSecureTokenLifetime: 600_000, tokenRenewalInterval: 700,
  });
  const overdue = new Promise((_, reject) => setTimeout(reject, PATIENCE, new Error("No result in time")));
  try {
    return await Promise.race([client.connect(test.endpoint).then(() => exercise(client, test)), overdue]);
  } catch (error) {
    return String(error);
  } finally {
    await client.disconnect();
  }
}

async function main() {
  await pki.initialize();
  pki.referenceCounter++; // Or the first client to disconnect would dispose of it.
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const results = {};
    await Promise.all(JSON.parse(line).map(async (lane) => {
      for (const test of lane) {
        results[test.name] = await run(test);
      }
    }));
    console.log(`REPLY ${JSON.stringify(results)}`);
  }
}

main().then(() => process.exit(0), (error) => { console.error(error); process.exit(1); });
