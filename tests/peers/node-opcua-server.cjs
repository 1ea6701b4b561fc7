// A node-opcua server on loopback. tests/Support/PeerServer.cs writes its settings file and describes the dialogue.
"use strict";
const fs = require("node:fs");
const readline = require("node:readline");
const ua = require("node-opcua");

const settings = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));
const reply = (/** @type {unknown} */ value) => console.log(`REPLY ${JSON.stringify(value)}`);

/** @param {string} type @param {number} value */
const variant = (type, value) => ({ dataType: ua.DataType[type], value: type === "Boolean" ? value !== 0 : value });

async function main() {
  // Its file watchers report a rejection late, and so can undo a trust given since.
  const pki = new ua.OPCUACertificateManager({ rootFolder: settings.pki, automaticallyAcceptUnknownCertificate: !settings.trustedOnly, disableFileWatchers: true });
  const server = new ua.OPCUAServer({
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    port: settings.port,
    certificateFile: settings.certificate,
    privateKeyFile: settings.key,
    serverInfo: { applicationUri: settings.applicationUri, applicationName: { text: "node-opcua peer" } },
    serverCertificateManager: pki,
    userCertificateManager: new ua.OPCUACertificateManager({ rootFolder: `${settings.pki}-users` }),
    allowAnonymous: settings.allowAnonymous,
    userManager: { isValidUser: (name, password) => settings.users[name] === password },
    maxConnectionsPerEndpoint: 200,
    serverCapabilities: { maxSessions: 100 },
  });
  await server.initialize();

  const space = server.engine.addressSpace;
  const namespace = space.registerNamespace(settings.namespaceUri);
  const folder = namespace.addFolder(space.rootFolder.objects, { nodeId: "s=Plant", browseName: "Plant" });
  const variables = new Map();
  for (const { id, type, value, writable, unit, description } of settings.variables) {
    const access = writable ? "CurrentRead | CurrentWrite" : "CurrentRead";
    const node = namespace.addVariable({
      organizedBy: folder, nodeId: `s=${id}`, browseName: id, description: description ?? "", dataType: type,
      accessLevel: access, userAccessLevel: access, minimumSamplingInterval: 0,
    });
    node.setValueFromSource(variant(type, value));
    if (unit) {
      namespace.addVariable({ propertyOf: node, browseName: { namespaceIndex: 0, name: "EngineeringUnits" }, dataType: "EUInformation" })
        .setValueFromSource({ dataType: ua.DataType.ExtensionObject, value: ua.makeEUInformation("", unit, unit) });
    }
    variables.set(id, { node, type });
  }

  await server.start();
  reply(server.endpoints[0].port);
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const command = JSON.parse(line);
    if (command.trust) {
      await pki.trustCertificate(Buffer.from(command.trust, "base64"));
    }
    for (const [id, value] of Object.entries(command.set ?? {})) {
      const { node, type } = variables.get(id);
      node.setValueFromSource(variant(type, value), command.good ? ua.StatusCodes.Good : ua.StatusCodes.BadSensorFailure);
    }
    reply(command.get ? Number(variables.get(command.get).node.readValue().value.value) : 0);
  }
}

main().then(() => process.exit(0), (error) => { console.error(error); process.exit(1); });
