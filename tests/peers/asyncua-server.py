"""An asyncua server on loopback. tests/Support/PeerServer.cs writes its settings file and describes the dialogue."""
import asyncio
import json
import sys
from datetime import datetime, timezone
from pathlib import Path

from asyncua import Server, ua
from asyncua.server.user_managers import User, UserRole

settings = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))


class Users:
    def get_user(self, iserver, username=None, password=None, certificate=None):
        allowed = settings["allowAnonymous"] if username is None else settings["users"].get(username) == password
        return User(role=UserRole.User) if allowed else None


def reply(value):
    print("REPLY", json.dumps(value), flush=True)


def variant(type_name, value):
    if type_name == "DateTime":
        return ua.Variant(datetime.fromtimestamp(value, timezone.utc), ua.VariantType.DateTime)
    convert = {"Boolean": bool, "Float": float, "Double": float}.get(type_name, int)
    return ua.Variant(convert(value), ua.VariantType[type_name])


async def add_variable(folder, namespace, spec):
    node = await folder.add_variable(ua.NodeId(spec["id"], namespace), ua.QualifiedName(spec["id"], namespace), variant(spec["type"], spec["value"]))
    await node.set_writable(spec["writable"])
    await node.write_attribute(ua.AttributeIds.Description, ua.DataValue(ua.Variant(ua.LocalizedText(spec["description"] or ""))))
    if spec["unit"]:
        unit = ua.EUInformation(UnitId=-1, DisplayName=ua.LocalizedText(spec["unit"]))
        await node.add_property(ua.NodeId(spec["id"] + ".Unit", namespace), ua.QualifiedName("EngineeringUnits", 0), unit)
    return node, spec["type"]


async def main():
    server = Server(user_manager=Users())
    await server.init()
    server.set_endpoint(f"opc.tcp://127.0.0.1:{settings['port']}")
    await server.set_application_uri(settings["applicationUri"])
    await server.load_certificate(settings["certificate"])
    await server.load_private_key(settings["key"])
    namespace = await server.register_namespace(settings["namespaceUri"])
    folder = await server.nodes.objects.add_folder(ua.NodeId("Plant", namespace), ua.QualifiedName("Plant", namespace))
    variables = {spec["id"]: await add_variable(folder, namespace, spec) for spec in settings["variables"]}

    async with server:
        reply(server.bserver.port)
        while line := await asyncio.to_thread(sys.stdin.readline):
            command = json.loads(line)
            status = ua.StatusCode(ua.StatusCodes.Good if command.get("good") else ua.StatusCodes.BadSensorFailure)
            for name, value in command.get("set", {}).items():
                node, type_name = variables[name]
                await server.write_attribute_value(node.nodeid, ua.DataValue(variant(type_name, value), status))
            reply(float(await variables[command["get"]][0].read_value()) if "get" in command else 0)


asyncio.run(main())
