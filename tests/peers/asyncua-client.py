"""For each case on standard input, asyncua's client connects, browses, subscribes, and writes across two token renewals.

The input is one line: a list of lanes that run side by side, each a list of cases that run in turn.
"""
import asyncio
import json
import sys

from asyncua import Client, ua
from asyncua.crypto import security_policies

PATIENCE = 120


class Changes(asyncio.Queue):
    def datachange_notification(self, node, value, data):
        self.put_nowait(value)


async def exercise(test):
    client = Client(test["endpoint"], timeout=PATIENCE, watchdog_intervall=PATIENCE)
    client.application_uri = test["applicationUri"]
    if test["user"]:
        client.set_user(test["user"])
        client.set_password(test["password"])
    if test["policy"] != "None":
        policy = getattr(security_policies, "SecurityPolicy" + test["policy"].replace("_", ""))
        await client.set_security(policy, test["certificate"], test["key"], mode=ua.MessageSecurityMode[test["mode"]])

    async with client:
        node = client.nodes.objects
        for name in test["path"]:
            node = client.get_node(next(child.NodeId for child in await node.get_children_descriptions() if child.BrowseName.Name == name))
        changes, seen = Changes(), []
        await (await client.create_subscription(50, changes)).subscribe_data_change(node)
        for value in test["values"]:
            if seen:
                await client.open_secure_channel(renew=True)
            await node.write_value(ua.Variant(float(value), ua.VariantType.Double))
            while (notified := await changes.get()) != value:
                pass
            seen.append(f"{notified:g}")
        return " ".join(seen)


async def run(lane, results):
    for test in lane:
        try:
            results[test["name"]] = await asyncio.wait_for(exercise(test), PATIENCE)
        except Exception as error:
            results[test["name"]] = repr(error)


async def main():
    results = {}
    await asyncio.gather(*(run(lane, results) for lane in json.loads(sys.stdin.readline())))
    print("REPLY", json.dumps(results), flush=True)


asyncio.run(main())
