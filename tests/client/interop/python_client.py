"""Creates, reads and deletes a note in the example, with the client that openapi-python-client made of its spec."""

import sys

import httpx
from notes_client import AuthenticatedClient, Client
from notes_client.api.notes import create_note, delete_note, get_note
from notes_client.models import Note, Problem


def sign_up(url: str) -> str:
    email, password = "ada@example.com", "correct-horse"
    httpx.post(f"{url}/users", json={"email": email, "name": "Ada", "password": password}).raise_for_status()
    return str(httpx.post(f"{url}/sessions", auth=(email, password)).raise_for_status().json()["token"])


def main(url: str) -> None:
    author, reader = AuthenticatedClient(url, token=sign_up(url)), Client(url)
    # This client has one class for both directions, so it sends the read-only properties, which the server drops.
    unset = {"id": 0, "authorId": 0, "createdAt": "2000-01-01T00:00:00Z"}

    created = create_note.sync(client=author, body=Note.from_dict({**unset, "title": "Größe 🦀", "text": "a\nb"}))
    assert isinstance(created, Note), created
    assert (created.title, created.text, created.pinned) == ("Größe 🦀", "a\nb", False), created
    assert created.id > 0 and created.created_at.year > 2000, created
    assert get_note.sync(created.id, client=reader) == created

    refused = create_note.sync(client=author, body=Note.from_dict({**unset, "title": ""}))
    assert isinstance(refused, Problem) and refused.status == 400, refused

    assert delete_note.sync_detailed(created.id, client=author).status_code == 204
    assert get_note.sync_detailed(created.id, client=reader).status_code == 404


if __name__ == "__main__":
    main(sys.argv[1])
