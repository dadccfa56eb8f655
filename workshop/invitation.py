"""How phones find a room."""

import ipaddress
from urllib.parse import urlsplit

import ifaddr
import segno

EVERYWHERE = ("0.0.0.0", "::")
VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "tun", "utun")


def network_addresses() -> list[str]:
    """This machine's, likeliest first. They come from its interfaces, so nothing is contacted."""
    found = [
        (adapter.name.startswith(VIRTUAL), address.is_link_local, not address.is_private, str(address))
        for adapter in ifaddr.get_adapters()
        for each in adapter.ips
        if isinstance(each.ip, str) and not (address := ipaddress.ip_address(each.ip)).is_loopback
    ]
    return [address for *_, address in sorted(found)]


def is_local(url: str) -> bool:
    return urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1", *EVERYWHERE)


def reachable(url: str, listening_on: str) -> list[str]:
    """The addresses under which others can reach what this browser sees at `url`."""
    if not is_local(url) or listening_on not in EVERYWHERE:
        return [url]
    parts = urlsplit(url)
    port = f":{parts.port}" if parts.port else ""
    return [parts._replace(netloc=address + port).geturl() for address in network_addresses()] or [url]


def join_link(base: str, code: str) -> str:
    return f"{base}/room?code={code}"


def private_link(base: str, key: str) -> str:
    """Browsers do not send what follows a #, so no proxy logs the key."""
    return f"{base}/room#key={key}"


def place_link(base: str, key: str) -> str:
    return f"{base}/places#place={key}"


def share_link(base: str, tool: str, token: str) -> str:
    return f"{base}/{tool}?shared={token}"


def qr_svg(link: str) -> str:
    return (
        segno.make(link, error="m", micro=False)
        .svg_inline(scale=6, light="white", omitsize=True)
        .replace("<svg ", '<svg xmlns="http://www.w3.org/2000/svg" ', 1)
    )


def announcement(host: str, port: int, path: str) -> str:
    here = f"http://{'127.0.0.1' if host in EVERYWHERE else host}:{port}/{path.strip('/')}".rstrip("/")
    others = (f"\nPhones on this network can reach it at {each}" for each in reachable(here, host) if each != here)
    return f"Baraza is at {here}{''.join(others)}"
