"""Which addresses a webhook may reach. A company names them, so they must not lead into our own network."""

import re
import socket
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.parse import urlsplit

from django.conf import settings

Address = IPv4Address | IPv6Address

PORTS = {"https": 443, "http": 80}
# The last label begins with a letter, since resolvers read 0x7f.1 and its like as addresses.
HOST_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z][a-z0-9-]{0,62}\.?")
LOCAL_NAME = re.compile(r"[^.]*\.?|.*\.(localhost|local|internal|home\.arpa)\.?")
UNICAST = ip_network("2000::/3")
NAT64 = ip_network("64:ff9b::/96")
# Some releases of Python call these global. The third is a cloud's service to its own machines.
SPECIAL = [
    ip_network(network)
    for network in ("192.0.0.0/24", "192.88.99.0/24", "168.63.129.16", "2001::/23", "2002::/16", "3fff::/20")
]
NOT_PUBLIC = "must be a public HTTPS address, unless the operator allows others"


class Refused(Exception):
    """Its message follows the words "The address"."""


@dataclass(frozen=True)
class Target:
    secure: bool
    host: str
    port: int
    authority: str
    path: str


def is_public(address: Address) -> bool:
    if address in NAT64:
        return is_public(IPv4Address(address.packed[-4:]))
    if address.version == 6 and address not in UNICAST:
        return False
    return address.is_global and not address.is_multicast and not any(address in each for each in SPECIAL)


def _may_reach(address: Address, target: Target) -> bool:
    allowed = any(address in network for network in settings.WEBHOOK_NETWORKS)
    return allowed or (target.secure and is_public(address))


def read_url(url: str) -> Target:
    """Refuses what can be refused without looking the name up."""
    if not re.fullmatch(r"[!-\[\]-~]+", url):
        raise Refused("must be written in ASCII, without spaces or backslashes")
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise Refused("has a host or a port that cannot be read") from None
    if parts.scheme not in PORTS or not host or port == 0 or len(host) > 253 or "%" in host:
        raise Refused("must look like https://example.com/path")
    if "@" in parts.netloc:
        raise Refused("must hold no user name or password; the signature shows who is sending")
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    target = Target(parts.scheme == "https", host, port or PORTS[parts.scheme], parts.netloc, path)
    try:
        possible = _may_reach(ip_address(host), target)
    except ValueError:
        if not HOST_NAME.fullmatch(host):
            raise Refused("has a host that is neither a name nor an IP address") from None
        possible = bool(settings.WEBHOOK_NETWORKS) or (target.secure and not LOCAL_NAME.fullmatch(host))
    if not possible:
        raise Refused(NOT_PUBLIC)
    return target


def resolve(host: str, seconds: float) -> list[str]:
    """In a thread, since the system's resolver takes no time limit."""
    thread = ThreadPoolExecutor(1, "resolver")
    found = thread.submit(socket.getaddrinfo, host, None, type=socket.SOCK_STREAM)
    thread.shutdown(wait=False)
    return [str(entry[4][0]) for entry in found.result(seconds)]


def approved_addresses(target: Target, seconds: float) -> list[Address]:
    """The caller connects to these, and never to the name, whose next answer may be another."""
    try:
        addresses = list(dict.fromkeys(map(ip_address, resolve(target.host, seconds))))
    except OSError:
        addresses = []
    if not addresses or not all(_may_reach(address, target) for address in addresses):
        # One message for both, so that nobody learns which names our own network has.
        raise Refused("was not found, or leads to a network that webhooks may not reach")
    return addresses
