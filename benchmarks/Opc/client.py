"""asyncua's part: counts notifications, and answers each line with the count. Arguments: the endpoint, a folder for certificates."""
import asyncio
import socket
import sys
from pathlib import Path

from asyncua import Client, ua
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from cryptography.x509.oid import ExtendedKeyUsageOID


class Counter:
    count: int = 0

    def datachange_notification(self, *_: object) -> None:
        self.count += 1


async def main() -> None:
    key, certificate = Path(sys.argv[2], "key.pem"), Path(sys.argv[2], "certificate.der")
    client = Client(sys.argv[1], timeout=20)
    await setup_self_signed_certificate(key, certificate, client.application_uri, socket.gethostname(), [ExtendedKeyUsageOID.CLIENT_AUTH], {"organizationName": "Edge benchmarks"})
    await client.set_security(SecurityPolicyBasic256Sha256, str(certificate), str(key))
    async with client:
        namespace, counter = await client.get_namespace_index("urn:edge:benchmark"), Counter()
        subscription = await client.create_subscription(100, counter)
        await subscription.subscribe_data_change([client.get_node(ua.NodeId(f"T{i}", namespace)) for i in range(1000)], queuesize=10, sampling_interval=0)
        while await asyncio.to_thread(sys.stdin.readline):
            print("REPLY", counter.count, flush=True)


asyncio.run(main())
