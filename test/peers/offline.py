"""Opens zaber-motion connections whose device database is a stub on loopback, never the vendor's server."""

import http.server
import json
import threading
from urllib.parse import urlsplit

from zaber_motion import DeviceDbSourceType, Library, ascii

# No units, settings or commands: enough to identify an ASCII device, after which the library refuses to drive it.
# Binary devices stay unidentified, since the library crashes on an entry without their commands.
ENTRY = {
    "name": "Simulated",
    "capabilities": [],
    "conversion_table": {"rows": []},
    "settings": {"rows": []},
    "command_tree": {"nodes": []},
}
PRODUCT = {**ENTRY, "device": {**ENTRY, "data": ENTRY, "info": ENTRY, "product": ENTRY}, "peripherals": []}


class DeviceDatabase(http.server.BaseHTTPRequestHandler):
    lookups = []

    def do_GET(self):
        self.lookups.append(self.path)
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(PRODUCT).encode())

    def log_message(self, *_):
        pass


_server = http.server.HTTPServer(("127.0.0.1", 0), DeviceDatabase)
threading.Thread(target=_server.serve_forever, daemon=True).start()
Library.disable_device_db_store()
Library.set_device_db_source(DeviceDbSourceType.WEB_SERVICE, f"http://127.0.0.1:{_server.server_port}")


def connect(connection_class, endpoint, **options):
    if endpoint.startswith("tcp://"):
        url = urlsplit(endpoint)
        return connection_class.open_tcp(url.hostname, url.port, **options)
    if connection_class is ascii.Connection:
        # Otherwise it looks for the vendor's desktop app, to share the port through that.
        options["direct"] = True
    return connection_class.open_serial_port(endpoint, **options)
