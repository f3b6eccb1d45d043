"""An oven on asyncua's OPC UA server. Arguments: its port, and a folder for its key and certificate.

It counts its starts in that folder. The count is the value of Starts, and so many namespaces come before the oven's,
as after loading another program into a PLC.
"""

import asyncio
import sys
from datetime import datetime, timezone
from pathlib import Path

from asyncua import Server, ua
from asyncua.crypto.cert_gen import setup_self_signed_certificate
from asyncua.crypto.permission_rules import User, UserRole
from cryptography.x509.oid import ExtendedKeyUsageOID

APPLICATION = "urn:oven:server"
Type = ua.VariantType
WRITABLE = {
    "Temperature": (20.5, Type.Float),
    "Setpoint": (0, Type.Int16),
    "Running": (False, Type.Boolean),
    "Recipe": ("", Type.String),
    "Serial": (0, Type.Int64),
    "Total": (0, Type.UInt64),
    "Started": (datetime(2020, 1, 1, tzinfo=timezone.utc), Type.DateTime),
    "Blob": (b"\0", Type.ByteString),
    "Levels": ([0], Type.Int32),
}


class Users:
    def get_user(self, _server, username=None, password=None, certificate=None) -> User | None:
        is_known = username is None or (username, password) == ("operator", "sécret")
        return User(role=UserRole.User) if is_known else None


def count_start(folder: Path) -> int:
    tally = folder / "starts"
    starts = int(tally.read_text()) + 1 if tally.exists() else 1
    tally.write_text(str(starts))
    return starts


async def serve(port: str, folder: Path) -> None:
    key, certificate = folder / "key.pem", folder / "certificate.der"
    uses = [ExtendedKeyUsageOID.SERVER_AUTH]
    await setup_self_signed_certificate(key, certificate, APPLICATION, "localhost", uses, {"commonName": "Oven"})
    server = Server(user_manager=Users())
    await server.init()
    await server.set_application_uri(APPLICATION)
    server.set_endpoint(f"opc.tcp://127.0.0.1:{port}")
    await server.load_certificate(certificate)
    await server.load_private_key(key)

    starts = count_start(folder)
    for number in range(starts):
        await server.register_namespace(f"urn:library:{number}")
    namespace = await server.register_namespace("urn:oven")
    oven = await server.nodes.objects.add_object(ua.NodeId("Oven", namespace), "Oven")
    await oven.add_variable(ua.NodeId("Starts", namespace), "Starts", starts, Type.UInt32)
    for name, (value, kind) in WRITABLE.items():
        variable = await oven.add_variable(ua.NodeId(name, namespace), name, value, kind)
        await variable.set_writable()
    async with server:
        await asyncio.Future()


asyncio.run(serve(sys.argv[1], Path(sys.argv[2])))
