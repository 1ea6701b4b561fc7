"""An asyncua server on loopback, with tags as PLCs have them. tests/Edge.Host.Tests/Tags/PeerPlc.cs describes the dialogue."""
import asyncio
import json
import sys
from collections import Counter
from datetime import datetime

from asyncua import Server, ua
from asyncua.common.callback import CallbackType
from asyncua.common.structures104 import new_enum, new_struct, new_struct_field
from asyncua.common.utils import ServiceError


def reply(value):
    print("REPLY", json.dumps(value), flush=True)


def probe(fields):
    return ua.Probe(Name="AT101", Mode=ua.ProbeMode.Measuring, Serial=None, Limits=ua.ProbeLimits(Low=0.0, High=50.0), History=[1.5, 2.5], **fields)


def variant(type_name, value):
    def convert(one):
        return {"Boolean": bool, "Float": float, "Double": float, "DateTime": datetime.fromisoformat, "Probe": probe}.get(type_name, int)(one)

    kind = ua.VariantType.ExtensionObject if type_name == "Probe" else ua.VariantType[type_name]
    return ua.Variant([convert(one) for one in value] if isinstance(value, list) else convert(value), kind)


async def define_probe(server, namespace):
    mode = await new_enum(server, namespace, "ProbeMode", ["Off", "Measuring"])
    limits, _ = await new_struct(server, namespace, "ProbeLimits", [new_struct_field(name, ua.VariantType.Double) for name in ("Low", "High")])
    node, _ = await new_struct(server, namespace, "Probe", [
        new_struct_field("Name", ua.VariantType.String), new_struct_field("Mode", mode), new_struct_field("Serial", ua.VariantType.UInt32, optional=True),
        new_struct_field("Limits", limits), new_struct_field("History", ua.VariantType.Float, array=True),
        new_struct_field("Value", ua.VariantType.Float), new_struct_field("Status", ua.VariantType.UInt16),
    ])
    await server.load_data_type_definitions()
    return node.nodeid


async def refuse(*_, **__):
    raise ServiceError(ua.StatusCodes.BadServiceUnsupported)


async def main():
    server = Server()
    await server.init()
    server.set_endpoint("opc.tcp://127.0.0.1:0")
    server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    namespace = await server.register_namespace(sys.argv[1])
    probe_type = await define_probe(server, namespace)
    service, folders, types = server.iserver.subscription_service, {}, {}
    subscribe = service.create_subscription

    writes = Counter()

    def count(event, _):
        if event.is_external:
            writes.update(str(write.NodeId.Identifier) for write in event.request_params.NodesToWrite)

    server.subscribe_server_callback(CallbackType.PreWrite, count)

    def node(identifier):
        return server.get_node(f"ns={namespace};{identifier}")

    async def add(spec):
        if spec["folder"] not in folders:
            folders[spec["folder"]] = await server.nodes.objects.add_object(ua.NodeId(spec["folder"], namespace), ua.QualifiedName(spec["folder"], namespace))
        if spec["id"] in types:
            await server.delete_nodes([node(spec["id"])])
        types[spec["id"]] = spec["type"]
        made = await folders[spec["folder"]].add_variable(
            node(spec["id"]).nodeid, ua.QualifiedName(spec["name"], namespace), variant(spec["type"], spec["value"]), datatype=probe_type if spec["type"] == "Probe" else None)
        await made.set_writable()

    await server.start()
    server.set_endpoint(f"opc.tcp://127.0.0.1:{server.bserver.port}")
    reply(server.bserver.port)
    while line := await asyncio.to_thread(sys.stdin.readline):
        command = json.loads(line)
        if "writes" in command:
            reply(writes)
            writes.clear()
            continue
        for spec in command.get("add", []):
            await add(spec)
        if "set" in command:
            await server.write_attribute_value(node(command["set"]).nodeid, ua.DataValue(variant(types[command["set"]], command["value"])))
        if "level" in command:
            await server.write_attribute_value(ua.NodeId(ua.ObjectIds.Server_ServiceLevel), ua.DataValue(variant("Byte", command["level"])))
        if "subscriptions" in command:
            service.create_subscription = subscribe if command["subscriptions"] else refuse
        if command.get("listen") is False:
            await server.bserver.stop()
        elif command.get("listen"):
            server.bserver.port = server.endpoint.port
            await server.bserver.start()
        value = await node(command["get"]).read_value() if "get" in command else []
        reply([float(one) if one == one else None for one in (value if isinstance(value, list) else [value])])


asyncio.run(main())
