"""The image's health check: fails unless this machine's Baraza answers."""

import os
import sys
from http.client import HTTPConnection

if __name__ == "__main__":
    connection = HTTPConnection("127.0.0.1", int(os.environ.get("BARAZA_PORT", "8501")), timeout=4)
    connection.request("GET", f"/{os.environ.get('BARAZA_BASE_PATH', '').strip('/')}/_stcore/health".replace("//", "/"))
    sys.exit(connection.getresponse().status != 200)
