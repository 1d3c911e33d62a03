#!/usr/bin/python3
"""Checks a password through PAM, for wikiwire's `external` sign-in backend.

Usage: pam_check.py [SERVICE]
Reads the login and the password as two lines of JSON, and exits with 0 if PAM accepts them.
Needs Debian's python3-pampy.
"""

import json
import sys

import pam

service = sys.argv[1] if len(sys.argv) > 1 else "wikiwire"
login, password = (json.loads(sys.stdin.buffer.readline()) for _ in range(2))
sys.exit(0 if pam.pam().authenticate(login, password, service=service, resetcreds=False) else 1)
