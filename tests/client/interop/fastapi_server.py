"""A small notes service on loopback, for the generated client to call. It prints its URL."""

import itertools
import socket
from datetime import datetime, timezone
from typing import Annotated

import uvicorn
from fastapi import Depends, FastAPI, HTTPException, Query, UploadFile
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel, Field, field_validator


class Draft(BaseModel):
    title: str = Field(min_length=1, max_length=80)
    text: str | None = None
    tags: list[str] = []

    @field_validator("title")
    @classmethod
    def is_not_shouted(cls, title: str) -> str:
        """A rule that the spec cannot state, so that a client can earn a 422."""
        if title.isupper():
            raise ValueError("do not shout")
        return title


class Note(Draft):
    id: int
    created: datetime


class Stored(BaseModel):
    name: str | None
    size: int


def signed_in(credentials: Annotated[HTTPAuthorizationCredentials, Depends(HTTPBearer())]) -> None:
    if credentials.credentials != "letmein":
        raise HTTPException(401, "wrong token")


app = FastAPI(title="Notes", generate_unique_id_function=lambda route: route.name)
notes: dict[int, Note] = {}
ids = itertools.count(1)


@app.post("/notes", status_code=201, dependencies=[Depends(signed_in)])
def create_note(draft: Draft) -> Note:
    note = Note(id=next(ids), created=datetime.now(timezone.utc), **draft.model_dump())
    notes[note.id] = note
    return note


@app.get("/notes")
def list_notes(tag: Annotated[list[str] | None, Query()] = None) -> list[Note]:
    return [note for note in notes.values() if set(tag or []) <= set(note.tags)]


@app.get("/notes/{note_id}", responses={404: {"description": "No such note"}})
def read_note(note_id: int) -> Note:
    if note_id not in notes:
        raise HTTPException(404)
    return notes[note_id]


@app.delete("/notes/{note_id}", status_code=204, dependencies=[Depends(signed_in)])
def delete_note(note_id: int) -> None:
    notes.pop(note_id, None)


@app.post("/files")
async def store_file(file: UploadFile) -> Stored:
    return Stored(name=file.filename, size=len(await file.read()))


if __name__ == "__main__":
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])
