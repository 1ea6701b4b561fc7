// Changes 1,000 values ten times a second, on loopback. Its argument is a folder for certificates.
"use strict";
const ua = require("node-opcua");

async function main() {
  const server = new ua.OPCUAServer({
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    port: 0,
    serverCertificateManager: new ua.OPCUACertificateManager({ rootFolder: process.argv[2], automaticallyAcceptUnknownCertificate: true }),
    userCertificateManager: new ua.OPCUACertificateManager({ rootFolder: `${process.argv[2]}/users` }),
  });
  await server.initialize();
  const space = server.engine.addressSpace;
  const namespace = space.registerNamespace("urn:edge:benchmark");
  const tags = Array.from({ length: 1000 }, (_, i) =>
    namespace.addVariable({ organizedBy: space.rootFolder.objects, nodeId: `s=T${i}`, browseName: `T${i}`, dataType: "Double", minimumSamplingInterval: 0 }));
  let tick = 0;
  setInterval(() => {
    tick++;
    for (const tag of tags) tag.setValueFromSource({ dataType: ua.DataType.Double, value: tick });
  }, 100);
  await server.start();
  console.log(`REPLY opc.tcp://127.0.0.1:${server.endpoints[0].port}`);
}

main();
