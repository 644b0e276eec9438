openapi: 3.0.3
info: {title: A vendor that drifts, version: "1"}
paths:
  /ticket:
    get:
      operationId: getTicket
      responses:
        "200":
          description: The ticket
          headers:
            X-Rest: {schema: {type: integer, minimum: 0}}
            X-Seen: {schema: {type: string, format: date-time}}
            X-Zone: {schema: {type: string, enum: [eu, us]}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Ticket"}}
    post:
      operationId: addTicket
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/State"}}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Ticket"}}
      responses: {"204": {description: Added}}
      callbacks:
        ticketChanged:
          "{$request.query.url}":
            post:
              operationId: ticketChanged
              parameters:
                - {name: X-Attempt, in: header, schema: {type: integer}}
              requestBody:
                required: true
                content:
                  application/json: {schema: {$ref: "#/components/schemas/Ticket"}}
              responses: {"204": {description: Taken}}
  /tickets:
    get:
      operationId: watchTickets
      responses:
        "200":
          description: A ticket on each line
          headers:
            X-Total: {required: true, schema: {type: integer}}
          content:
            application/x-ndjson: {schema: {$ref: "#/components/schemas/Ticket"}}
components:
  schemas:
    Ticket:
      type: object
      x-table: true
      required: [id, title, state]
      properties:
        id: {type: integer, x-primary-key: true}
        title: {type: string, maxLength: 20}
        state: {$ref: "#/components/schemas/State"}
        reason: {type: string, nullable: true, enum: [done, duplicate]}
        channel: {type: string, x-extensible-enum: [mail, chat]}
        level: {type: integer, enum: [1, 2], default: 1}
        votes: {type: integer, minimum: 0}
        code: {type: string, pattern: "^[A-Z]+$"}
        link: {type: string, format: uri}
        due: {type: string, format: date-time}
        labels: {type: array, maxItems: 2, uniqueItems: true, items: {type: string}}
        counts: {type: object, additionalProperties: {type: integer}}
        watchers: {type: array, items: {$ref: "#/components/schemas/User"}}
        owner: {$ref: "#/components/schemas/Owner"}
        helper: {anyOf: [{$ref: "#/components/schemas/Team"}, {$ref: "#/components/schemas/User"}]}
        event: {$ref: "#/components/schemas/Event"}
        origin: {oneOf: [{$ref: "#/components/schemas/Call"}, {$ref: "#/components/schemas/Letter"}]}
        site: {$ref: "#/components/schemas/Site"}
        thread: {$ref: "#/components/schemas/Thread"}
    State: {type: string, enum: [open, closed]}
    Owner:
      oneOf: [{$ref: "#/components/schemas/Team"}, {$ref: "#/components/schemas/User"}]
    Team:
      type: object
      required: [id]
      properties: {id: {type: integer, minimum: 1}, slug: {type: string}}
    User:
      type: object
      required: [id]
      properties: {id: {type: integer, minimum: 1}, login: {type: string}, bio: {type: string}}
    Event:
      oneOf: [{$ref: "#/components/schemas/Opened"}, {$ref: "#/components/schemas/Moved"}]
      discriminator: {propertyName: kind}
    Opened: {type: object, required: [kind], properties: {kind: {type: string}}}
    Moved: {type: object, required: [kind, to], properties: {kind: {type: string}, to: {type: string, minLength: 2}}}
    Origin:
      type: object
      required: [via]
      properties: {via: {type: string}}
      discriminator: {propertyName: via}
    Call: {allOf: [{$ref: "#/components/schemas/Origin"}, {properties: {minutes: {type: integer}}}]}
    Letter: {allOf: [{$ref: "#/components/schemas/Origin"}, {properties: {pages: {type: integer}}}]}
    Place:
      type: object
      properties: {city: {type: string}}
      additionalProperties: false
    Site:
      allOf: [{$ref: "#/components/schemas/Place"}, {type: object, properties: {floor: {type: integer}}}]
    Thread:
      oneOf:
        - {title: Question, type: object, required: [next, asked], properties: {next: {$ref: "#/components/schemas/Thread"}, asked: {type: integer}}}
        - {title: Answer, type: object, required: [next, told], properties: {next: {$ref: "#/components/schemas/Thread"}, told: {type: integer}}}
        - {title: End, type: object, required: [end], properties: {end: {type: boolean}}}
