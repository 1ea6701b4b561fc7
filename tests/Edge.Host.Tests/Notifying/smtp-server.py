"""An SMTP server on loopback, on aiosmtpd. Prints "ready", then each message as a line of JSON, read by Python's own parser.

usage: smtp-server.py PORT None|StartTls|Tls [CERTIFICATE.pem]
With TLS it asks for the login edge, s3cret. It refuses every recipient named nobody, and puts off one named grey
the first time. It refuses a message with the word "forbidden", and the user "tenant" as Microsoft 365 does.
"""
import asyncio
import email
import email.policy
import json
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult


class Printer:
    greylisted = set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("nobody@"):
            return "550 No such user"
        if address.startswith("grey@") and address not in self.greylisted:
            self.greylisted.add(address)
            return "450 4.2.0 Greylisted, try again later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if "forbidden" in message.get_content():
            return "550 5.7.1 Message refused by a content rule"
        headers = {name: str(value) for name, value in message.items()}
        print(json.dumps({"to": envelope.rcpt_tos, "headers": headers, "body": message.get_content()}), flush=True)
        return "250 OK"


def authenticate(server, session, envelope, mechanism, given):
    if given.login == b"tenant":
        return AuthResult(success=False, handled=False, message="535 5.7.139 Password logins are switched off for this tenant")
    return AuthResult(success=(given.login, given.password) == (b"edge", b"s3cret"), handled=False)


async def main(port, security, certificate=None):
    tls = None
    if security != "None":
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(certificate)
    upgrades = security == "StartTls"

    def session():
        return SMTP(Printer(), hostname="localhost", tls_context=tls if upgrades else None, require_starttls=upgrades,
                    authenticator=authenticate, auth_required=tls is not None, auth_require_tls=security != "Tls")

    server = await asyncio.get_running_loop().create_server(session, "127.0.0.1", int(port), ssl=None if upgrades else tls)
    print("ready", flush=True)
    await server.serve_forever()


asyncio.run(main(*sys.argv[1:]))
