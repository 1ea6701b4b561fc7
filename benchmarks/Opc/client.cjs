// node-opcua's part: counts notifications, and answers each line with the count. Arguments: the endpoint, a folder for certificates.
"use strict";
const readline = require("node:readline");
const ua = require("node-opcua");

async function main() {
  const client = ua.OPCUAClient.create({
    securityMode: ua.MessageSecurityMode.SignAndEncrypt,
    securityPolicy: ua.SecurityPolicy.Basic256Sha256,
    endpointMustExist: false,
    clientCertificateManager: new ua.OPCUACertificateManager({ rootFolder: process.argv[3], automaticallyAcceptUnknownCertificate: true }),
  });
  await client.connect(process.argv[2]);
  const session = await client.createSession();
  const namespace = (await session.readNamespaceArray()).indexOf("urn:edge:benchmark");
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 100, maxNotificationsPerPublish: 0, publishingEnabled: true });
  const items = Array.from({ length: 1000 }, (_, i) => ({ nodeId: `ns=${namespace};s=T${i}`, attributeId: ua.AttributeIds.Value }));
  const group = await subscription.monitorItems(items, { samplingInterval: 0, queueSize: 10, discardOldest: true }, ua.TimestampsToReturn.Neither);
  let count = 0;
  group.on("changed", () => count++);
  for await (const _ of readline.createInterface({ input: process.stdin })) console.log(`REPLY ${count}`);
}

main();
