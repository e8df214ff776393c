"""Debian's nginx on loopback, with the manual's configuration. It keeps to a folder of its own."""

import contextlib
import shutil
import socket
import subprocess

from tests.harness import ROOT, eventually

FRONT_END = ROOT / "examples/front-end"
CONFIGURATION = """
daemon off;
master_process off;
pid {folder}/nginx.pid;
events {{}}
http {{
    access_log {folder}/access.log;
    {temporary}
    server {{
        listen 127.0.0.1:{proxy_port};
        {locations}
    }}
    server {{
        listen 127.0.0.1:{site_port};
        types {{ text/html html; text/javascript js; }}
        root {site};
    }}
}}
"""


def free_ports(count):
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [listener.getsockname()[1] for listener in held]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def nginx(folder, muster_port, proxy_port, site_port):
    """Offers Muster under /muster/ on one port, and the example front end on another."""
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    configuration = CONFIGURATION.format(
        folder=folder,
        temporary=" ".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds),
        locations=(FRONT_END / "nginx.conf").read_text().replace(":8080", f":{muster_port}"),
        proxy_port=proxy_port,
        site_port=site_port,
        site=FRONT_END,
    )
    (folder / "nginx.conf").write_text(configuration)
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    process = subprocess.Popen([program, "-e", "stderr", "-c", folder / "nginx.conf"])
    try:
        eventually(lambda: process.poll() is not None or is_listening(site_port))
        assert process.poll() is None
        yield
    finally:
        process.terminate()
        process.wait()
