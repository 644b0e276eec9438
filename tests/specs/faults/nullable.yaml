openapi: 3.1.0
info: {title: Nullable, version: "1"}
components:
  schemas:
    Name: {type: string, nullable: true}
