"""The guard's decisions alone. The resolver is a stub, and nothing here opens a connection."""

import socket
from ipaddress import ip_address, ip_network

import pytest
from django.core.exceptions import ImproperlyConfigured

from approval.settings import environment
from approval.webhooks import guard

# From IANA's registries of special-purpose addresses, with the forms that wrap an IPv4 address in IPv6.
NOT_PUBLIC = """
    0.0.0.0 10.0.0.1 100.64.0.1 127.0.0.1 127.9.9.9 169.254.0.1 172.16.0.1 172.31.255.255 192.0.0.100
    192.0.2.1 192.88.99.1 192.168.0.1 198.18.0.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255
    :: ::1 ::10.0.0.1 ::ffff:10.0.0.1 ::ffff:0:10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2001::1 2001:db8::1
    2002:a00:1:: 3fff::1 fc00::1 fd00::1 fe80::1 fec0::1 ff0e::1
""".split()  # noqa: SIM905
PUBLIC = ["172.32.0.1", "100.128.0.1", "2a00::1", "64:ff9b::172.32.0.1"]
URL = "https://receiver.invalid/"


@pytest.fixture
def decide(monkeypatch):
    for name in ("socket", "getaddrinfo"):
        monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("The guard used the network"))

    def approved(url, *answer):
        monkeypatch.setattr(guard, "resolve", lambda *_: answer)
        try:
            return guard.approved_addresses(guard.read_url(url), 1)
        except guard.Refused:
            return []

    return approved


def test_only_public_addresses_are_approved(decide):
    assert [address for address in NOT_PUBLIC if decide(URL, address)] == []
    assert decide(URL, *PUBLIC) == list(map(ip_address, PUBLIC))
    assert not decide(URL, PUBLIC[0], "10.0.0.1")
    assert not decide(URL)


def test_what_the_address_itself_gives_away_is_refused_at_once(decide):
    written_out = [f"https://[{each}]/" if ":" in each else f"https://{each}/" for each in NOT_PUBLIC]
    hosts = ["localhost", "db", "db.", "a.localhost", "a.internal", "2130706433", "0x7f.1", "127.1", "a..b"]
    hosts += [
        "[::1",
        "[fe80::1%25eth0]",
        "a.invalid:0",
        "a.invalid:99999",
        "user:word@a.invalid",
        "ä.invalid",
    ]
    others = [
        "",
        "a.invalid",
        "http://a.invalid/",
        "ftp://a.invalid/",
        "https:///a",
        "https://a.invalid\\@b/",
    ]
    others += ["https://a.invalid/\r\nX: y", "https://a.invalid/a b", f"https://{'a' * 64}.invalid/"]
    urls = [*written_out, *(f"https://{host}/" for host in hosts), *others]
    assert [url for url in urls if decide(url, PUBLIC[0])] == []


def test_the_operator_allows_networks_and_no_more(decide, settings):
    settings.WEBHOOK_NETWORKS = [ip_network("10.1.0.0/16")]
    assert decide("http://tools/", "10.1.2.3") and decide("https://10.1.2.3/", "10.1.2.3")
    assert decide(URL, PUBLIC[0])
    assert not decide(URL, "10.2.0.1")
    assert not decide("http://receiver.invalid/", PUBLIC[0])


def test_the_setting_is_read_or_refused(monkeypatch):
    monkeypatch.setenv("NETWORKS", "10.1.0.0/16, ::1")
    assert environment.networks("NETWORKS") == [ip_network("10.1.0.0/16"), ip_network("::1/128")]
    monkeypatch.setenv("NETWORKS", "yes")
    with pytest.raises(ImproperlyConfigured, match="NETWORKS must list networks"):
        environment.networks("NETWORKS")
