"""Fills an empty database through the API of a released example, and records what it then answers.

Usage: DATABASE_URL=... python3 fill.py BINARY > answers.json
"""

import base64
import json
import os
import subprocess
import sys
import urllib.error
import urllib.request

ADA = ("Ada@Example.com", "correct-horse")
OBRIEN = ("o'brien+notes@example.com", "pä:ss 'wörd\" \\ 🔑")
ATTACHMENTS = [bytes(range(256)), b"", b"\\x00'--\r\n"]

server = subprocess.Popen([sys.argv[1]], env={**os.environ, "PORT": "0"}, stdout=subprocess.PIPE, text=True)
origin: str = server.stdout.readline().split()[-1].removesuffix("/swagger")
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def basic(login: tuple[str, str]) -> str:
    return "Basic " + base64.b64encode(":".join(login).encode()).decode()


def call(status: int, method: str, path: str, authorization: str = "", body: dict | bytes | None = None) -> bytes:
    headers = {"Authorization": authorization} if authorization else {}
    if isinstance(body, dict):
        headers["Content-Type"], body = "application/json", json.dumps(body).encode()
    elif body is not None:
        headers["Content-Type"] = "multipart/form-data; boundary=cut"
        body = b'--cut\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n' + body + b"\r\n--cut--\r\n"
    try:
        response = opener.open(urllib.request.Request(origin + path, body, headers, method=method))
    except urllib.error.HTTPError as error:
        response = error
    assert response.status == status, (method, path, response.status, response.read())
    return response.read()


try:
    friends = [{"name": "Zoë \"Z\" \\ O'Neil", "email": "zoe@example.com"}, {"name": "null"}, {"name": "𝔘" * 80}]
    call(201, "POST", "/users", body={"email": ADA[0], "password": ADA[1], "name": "Ada"})
    call(201, "POST", "/users", body={"email": OBRIEN[0], "password": OBRIEN[1], "name": " 007 ", "friends": friends})
    ada, obrien = basic(ADA), basic(OBRIEN)
    token = json.loads(call(201, "POST", "/sessions", obrien))["token"]

    for author, note in [
        (ada, {"title": "Engines"}),
        (obrien, {"title": "Engines", "text": "", "pinned": True}),
        (ada, {"title": "'); DROP TABLE notes; --", "text": "one\n\n-- two\r\n\t\\N $1 ? %_ \u2028\ufeff\x01"}),
        (ada, {"title": "🦀" * 120, "text": "NULL"}),
        (obrien, {"title": "1e3", "text": "e\u0301 é שלום"}),
        (ada, {"title": "Deleted, so that its id is the highest and has no row"}),
    ]:
        call(201, "POST", "/notes", author, note)
    call(200, "PATCH", "/notes/1", ada, {"text": '{"json": [1.0]}'})
    call(200, "PATCH", "/notes/4", ada, {"text": None, "pinned": True})
    for content in ATTACHMENTS:
        call(201, "POST", "/notes/3/attachments", ada, content)
    call(201, "POST", "/notes/6/attachments", ada, b"deleted with its note")
    call(204, "DELETE", "/notes/6", ada)

    answers = {
        "logins": [
            {"email": login[0], "password": login[1], "user": json.loads(call(200, "GET", "/users/me", basic(login)))}
            for login in (ADA, OBRIEN)
        ],
        "token": token,
        "notes": json.loads(call(200, "GET", "/notes"))["items"],
        "attachments": [call(200, "GET", f"/attachments/{id}").hex() for id in (1, 2, 3)],
        "events": call(200, "GET", "/events").decode(),
    }
    print(json.dumps(answers, indent=1, ensure_ascii=False))
finally:
    server.terminate()
    server.wait()
